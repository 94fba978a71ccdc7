<?xml version="1.0"?>
<!-- The demo map in RViz, with no robot: click "2D Pose Estimate", then "2D Goal Pose". -->
<launch>
  <arg name="namespace" default="" description="Namespace of the nodes and their topics"/>
  <arg name="params_file" default="$(find-pkg-share cdt_planner)/config/cdt_planner.yaml"
       description="The planner's parameters"/>
  <arg name="use_sim_time" default="false" description="Take the time from /clock"/>
  <arg name="map" default="$(find-pkg-share cdt_planner)/maps/demo.yaml" description="Map file"/>
  <arg name="rviz" default="true" description="Start RViz"/>

  <!-- It sees the arguments above. -->
  <include file="$(find-pkg-share cdt_planner)/launch/planner.launch.xml"/>

  <!-- RViz reports its fixed frame as missing until some transform names it. -->
  <node if="$(var rviz)" pkg="tf2_ros" exec="static_transform_publisher"
        namespace="$(var namespace)" args="--frame-id map --child-frame-id demo_origin"/>
</launch>
