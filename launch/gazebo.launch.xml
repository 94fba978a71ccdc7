<?xml version="1.0"?>
<!-- A robot with a laser in Gazebo Harmonic, which drives to each RViz goal on the planner's paths. -->
<launch>
  <arg name="namespace" default="" description="Namespace of the nodes and their topics"/>
  <arg name="params_file" default="$(find-pkg-share cdt_planner)/config/cdt_planner.yaml"
       description="The planner's parameters"/>
  <arg name="use_sim_time" default="true" description="Take the time from /clock"/>
  <arg name="world" default="$(find-pkg-share cdt_planner)/gazebo/demo_world.sdf"
       description="Gazebo world"/>
  <arg name="map" default="$(var world)" description="Map file; the world itself needs no other"/>
  <arg name="x" default="" description="Where the robot starts; empty picks a free place"/>
  <arg name="y" default="" description="Where the robot starts; empty picks a free place"/>
  <arg name="use_scan" default="true" description="Plan round what the laser sees"/>
  <arg name="rviz" default="true" description="Start RViz"/>
  <arg name="gazebo" default="true" description="Start Gazebo, the robot and the bridge"/>
  <arg name="gz_options" default="-r"
       description="Options of gz sim; '-r -s --headless-rendering' runs it without a window"/>

  <!-- It sees the arguments above. RViz is started outside, so that use_scan does not reach it. -->
  <group>
    <set_parameter name="use_scan" value="$(var use_scan)"/>
    <!-- Gazebo Harmonic ignores a world's saved state. -->
    <set_parameter name="ignore_state" value="$(var gazebo)"/>
    <include file="$(find-pkg-share cdt_planner)/launch/planner.launch.xml">
      <arg name="rviz" value="false"/>
    </include>
  </group>

  <group>
    <push_ros_namespace namespace="$(var namespace)"/>

    <node pkg="cdt_planner" exec="path_follower.py" name="path_follower" output="screen"
          respawn="true" respawn_delay="2.0">
      <param name="use_sim_time" value="$(var use_sim_time)"/>
    </node>

    <node if="$(var rviz)" pkg="rviz2" exec="rviz2"
          launch-prefix="python3 $(find-pkg-share cdt_planner)/config/fit_view.py"
          args="-d $(find-pkg-share cdt_planner)/config/cdt_planner.rviz">
      <param name="use_sim_time" value="$(var use_sim_time)"/>
    </node>

    <group if="$(var gazebo)">
      <executable name="gazebo" output="screen" on_exit="shutdown"
                  cmd="python3 -B $(find-pkg-share cdt_planner)/gazebo/run.py $(var world)
                       --x=$(var x) --y=$(var y) --options=$(var gz_options)
                       --planner=$(exec-in-pkg cdt-planner cdt_planner)"/>

      <node pkg="ros_gz_bridge" exec="parameter_bridge" output="screen"
            respawn="true" respawn_delay="2.0">
        <param name="config_file" value="$(find-pkg-share cdt_planner)/config/gazebo_bridge.yaml"/>
      </node>

      <!-- The robot's odometry is its true pose in the world, so it needs no localisation. -->
      <node pkg="tf2_ros" exec="static_transform_publisher" name="odom_in_map"
            args="--frame-id map --child-frame-id odom"/>
      <node pkg="tf2_ros" exec="static_transform_publisher" name="laser_on_robot"
            args="--frame-id base_link --child-frame-id laser --z 0.2"/>
    </group>
  </group>
</launch>
