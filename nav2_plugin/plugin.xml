<library path="cdt_planner_nav2_plugin">
  <class type="cdt_planner::CdtPlanner" base_class_type="nav2_core::GlobalPlanner">
    <description>Exact shortest paths of lines and arcs, for round robots and vehicles</description>
  </class>
</library>
