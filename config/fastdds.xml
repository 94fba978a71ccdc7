<?xml version="1.0" encoding="UTF-8"?>
<!-- Shields the node from clients that are killed. It is built into the node, which loads it
     unless you have a profile of your own. See docs/troubleshooting.md. -->
<profiles xmlns="http://www.eprosima.com/XMLSchemas/fastRTPS_Profiles">
  <!-- Receive over UDP: a killed process can leave shared memory unusable for all the others. -->
  <participant profile_name="receive_over_udp" is_default_profile="true">
    <rtps>
      <defaultUnicastLocatorList>
        <locator><udpv4/></locator>
      </defaultUnicastLocatorList>
    </rtps>
  </participant>
  <!-- Free each message once it is delivered. Needs RMW_FASTRTPS_USE_QOS_FROM_XML=1. -->
  <data_writer profile_name="free_sent_messages" is_default_profile="true">
    <historyMemoryPolicy>DYNAMIC</historyMemoryPolicy>
  </data_writer>
  <data_reader profile_name="free_read_messages" is_default_profile="true">
    <historyMemoryPolicy>DYNAMIC</historyMemoryPolicy>
  </data_reader>
</profiles>
