# Installed, so that find_package(cdt_planner) gives other packages the target cdt_planner::c.

if(NOT TARGET cdt_planner::c)
  get_filename_component(cdt_planner_prefix ${cdt_planner_DIR}/../../.. ABSOLUTE)
  add_library(cdt_planner::c SHARED IMPORTED)
  set_target_properties(cdt_planner::c PROPERTIES
    IMPORTED_LOCATION ${cdt_planner_prefix}/lib/libcdt_planner_c.so
    INTERFACE_INCLUDE_DIRECTORIES ${cdt_planner_prefix}/include/cdt_planner)
endif()
