<?xml version="1.0"?>
<!-- The planner alone. The other launch files build on this one. -->
<launch>
  <arg name="namespace" default="" description="Namespace of the node and its topics"/>
  <arg name="params_file" default="$(find-pkg-share cdt_planner)/config/cdt_planner.yaml"
       description="The planner's parameters"/>
  <arg name="use_sim_time" default="false" description="Take the time from /clock"/>
  <arg name="map" default="" description="Map file to load at start; empty waits for a map topic"/>
  <arg name="rviz" default="false" description="Start RViz"/>

  <group>
    <push_ros_namespace namespace="$(var namespace)"/>

    <!-- A <param> takes no condition, and an empty map must not hide the map_file of params_file.
         With allow_substs a mistyped params_file stops the launch instead of being skipped.
         The x is there because launch finds nothing equal to ''. -->
    <let name="has_map" value="$(not-equals x$(var map) x)"/>
    <node if="$(var has_map)"
          pkg="cdt_planner" exec="cdt_planner_node" name="cdt_planner" output="screen"
          respawn="true" respawn_delay="2.0">
      <param from="$(var params_file)" allow_substs="true"/>
      <param name="use_sim_time" value="$(var use_sim_time)"/>
      <param name="map_file" value="$(var map)" type="str"/>
    </node>
    <node unless="$(var has_map)"
          pkg="cdt_planner" exec="cdt_planner_node" name="cdt_planner" output="screen"
          respawn="true" respawn_delay="2.0">
      <param from="$(var params_file)" allow_substs="true"/>
      <param name="use_sim_time" value="$(var use_sim_time)"/>
    </node>

    <node if="$(var rviz)" pkg="rviz2" exec="rviz2"
          launch-prefix="python3 $(find-pkg-share cdt_planner)/config/fit_view.py"
          args="-d $(find-pkg-share cdt_planner)/config/cdt_planner.rviz">
      <param name="use_sim_time" value="$(var use_sim_time)"/>
    </node>
  </group>
</launch>
