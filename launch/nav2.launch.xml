<?xml version="1.0"?>
<!-- The node beside a stock Nav2: it reads the global costmap, and the behaviour trees call it.
     The plugin cdt_planner::CdtPlanner needs none of this. -->
<launch>
  <arg name="namespace" default="" description="Namespace of the planner and of Nav2"/>
  <arg name="params_file" default="$(find-pkg-share cdt_planner)/config/cdt_planner.yaml"
       description="The planner's parameters"/>
  <arg name="use_sim_time" default="false" description="Take the time from /clock"/>
  <arg name="map" default="" description="Map file for Nav2's map server"/>
  <arg name="rviz" default="false" description="Start RViz"/>
  <arg name="nav2" default="true" description="Start Nav2; false if you start it yourself"/>
  <arg name="nav2_params_file" default="" description="Nav2's parameters; empty takes nav2_bringup's"/>
  <arg name="to_pose_tree"
       default="$(find-pkg-share cdt_planner)/config/behavior_trees/navigate_to_pose.xml"
       description="Behaviour tree for navigate_to_pose"/>
  <arg name="through_poses_tree"
       default="$(find-pkg-share cdt_planner)/config/behavior_trees/navigate_through_poses.xml"
       description="Behaviour tree for navigate_through_poses"/>

  <!-- Nav2's own launch files take its parameters as params_file, so that mistake is easy. -->
  <let name="checked"
       value="$(command '&quot;$(exec-in-pkg check_params.py cdt_planner)&quot; &quot;$(var params_file)&quot;')"/>

  <group>
    <push_ros_namespace namespace="$(var namespace)"/>
    <!-- Nav2 keeps TF inside the namespace. -->
    <set_remap from="/tf" to="tf"/>
    <set_remap from="/tf_static" to="tf_static"/>

    <node pkg="cdt_planner" exec="cdt_planner_node" name="cdt_planner" output="screen">
      <param from="$(var params_file)" allow_substs="true"/>
      <param name="use_sim_time" value="$(var use_sim_time)"/>
      <!-- 99 and below is inflation, which the clearance replaces. -->
      <param name="occupied_threshold" value="100"/>
      <remap from="map" to="cdt_planner/costmap"/>
      <remap from="map_updates" to="global_costmap/costmap_updates"/>
    </node>

    <!-- Passes the costmap on, never an outdated latched one, and repeats the path on plan. -->
    <node pkg="cdt_planner" exec="nav2_bridge.py" name="cdt_planner_bridge" output="screen">
      <param name="use_sim_time" value="$(var use_sim_time)"/>
    </node>

    <node if="$(var rviz)" pkg="rviz2" exec="rviz2"
          args="-d $(find-pkg-share cdt_planner)/config/cdt_planner.rviz">
      <param name="use_sim_time" value="$(var use_sim_time)"/>
    </node>
  </group>

  <group if="$(var nav2)">
    <!-- Humble's launch cannot compare, but a name with an empty argument appended is itself. -->
    <let name="nav2_params_file$(var nav2_params_file)"
         value="$(find-pkg-share nav2_bringup)/params/nav2_params.yaml"/>
    <let name="has_namespace" value="true"/>
    <let name="has_namespace$(var namespace)" value="false"/>

    <set_parameter name="default_nav_to_pose_bt_xml" value="$(var to_pose_tree)"/>
    <set_parameter name="default_nav_through_poses_bt_xml" value="$(var through_poses_tree)"/>

    <!-- Each tree runs in a helper node of bt_navigator. Without the node's name, the rule would
         also move planner_server's own is_path_valid onto our name. -->
    <set_remap from="bt_navigator_navigate_to_pose_rclcpp_node:is_path_valid"
               to="cdt_planner/is_path_valid"/>
    <set_remap from="bt_navigator_navigate_through_poses_rclcpp_node:is_path_valid"
               to="cdt_planner/is_path_valid"/>

    <include file="$(find-pkg-share nav2_bringup)/launch/bringup_launch.py">
      <arg name="namespace" value="$(var namespace)"/>
      <arg name="use_namespace" value="$(var has_namespace)"/>
      <arg name="params_file" value="$(var nav2_params_file)"/>
      <arg name="use_sim_time" value="$(var use_sim_time)"/>
      <arg name="map" value="$(var map)"/>
    </include>
  </group>
</launch>
