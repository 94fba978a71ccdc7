<?xml version="1.0"?>
<!-- A robot in Gazebo Harmonic that drives to each RViz goal on the planner's paths. -->
<launch>
  <arg name="namespace" default="" description="Namespace of the nodes and their topics"/>
  <arg name="params_file" default="$(find-pkg-share cdt_planner)/config/cdt_planner.yaml"
       description="The planner's parameters"/>
  <arg name="use_sim_time" default="true" description="Take the time from /clock"/>
  <arg name="map" default="$(find-pkg-share cdt_planner)/maps/demo.yaml" description="Map file"/>
  <arg name="world" default="$(find-pkg-share cdt_planner)/gazebo/demo_world.sdf"
       description="Gazebo world with the same walls and origin as the map"/>
  <arg name="x" default="1.5" description="Where the robot starts"/>
  <arg name="y" default="2.0" description="Where the robot starts"/>
  <arg name="rviz" default="true" description="Start RViz"/>
  <arg name="gazebo" default="true" description="Start Gazebo, the robot and the bridge"/>
  <arg name="gz_options" default="-r" description="Options of gz sim; '-r -s' runs it without a window"/>

  <!-- It sees the arguments above. -->
  <include file="$(find-pkg-share cdt_planner)/launch/planner.launch.xml"/>

  <node pkg="cdt_planner" exec="path_follower.py" name="path_follower"
        namespace="$(var namespace)" output="screen">
    <param name="use_sim_time" value="$(var use_sim_time)"/>
  </node>

  <group if="$(var gazebo)">
    <push_ros_namespace namespace="$(var namespace)"/>

    <include file="$(find-pkg-share ros_gz_sim)/launch/gz_sim.launch.py">
      <!-- gz_args goes through a shell, hence the quotes. -->
      <arg name="gz_args" value="$(var gz_options) &quot;$(var world)&quot;"/>
      <arg name="on_exit_shutdown" value="true"/>
    </include>

    <node pkg="ros_gz_sim" exec="create" output="screen"
          args="-file $(find-pkg-share cdt_planner)/gazebo/robot.sdf -x $(var x) -y $(var y)"/>

    <node pkg="ros_gz_bridge" exec="parameter_bridge" output="screen">
      <param name="config_file" value="$(find-pkg-share cdt_planner)/config/gazebo_bridge.yaml"/>
    </node>

    <!-- The robot's odometry is its true pose in the world, so it needs no localisation. -->
    <node pkg="tf2_ros" exec="static_transform_publisher"
          args="--frame-id map --child-frame-id odom"/>
  </group>
</launch>
