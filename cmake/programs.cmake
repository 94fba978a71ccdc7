# The command line, the C library as the target cdt_planner::c, and the node where it can be built.

include(${CMAKE_CURRENT_LIST_DIR}/cargo.cmake)
set(c_library ${cargo_built}/libcdt_planner_c.so)

# Those that are still maintained, and that r2r, the node's binding to ROS, accepts.
set(node_distributions humble jazzy lyrical rolling)
if(CDT_PLANNER_NODE AND NOT "$ENV{ROS_DISTRO}" IN_LIST node_distributions)
  list(JOIN node_distributions ", " accepted)
  message(WARNING
    "cdt_planner_node is not built: it and r2r, its binding to ROS, support ${accepted}, but "
    "ROS_DISTRO is '$ENV{ROS_DISTRO}'. The Nav2 plugin, the command line and the C library do "
    "not need it. "
    "-DCDT_PLANNER_NODE=OFF silences this.")
  set(CDT_PLANNER_NODE OFF)
endif()

if(CDT_PLANNER_NODE)
  include(${CMAKE_CURRENT_LIST_DIR}/node.cmake)
else()
  add_custom_target(rust ALL
    COMMAND ${cargo_build} --package cdt_planner --package cdt_planner_c
    BYPRODUCTS ${c_library}
    VERBATIM USES_TERMINAL)
endif()

add_library(cdt_planner::c SHARED IMPORTED)
set_target_properties(cdt_planner::c PROPERTIES
  IMPORTED_LOCATION ${c_library}
  INTERFACE_INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/capi/include)
add_dependencies(cdt_planner::c rust)
set(config_extras ${CMAKE_CURRENT_LIST_DIR}/c-library.cmake)

install(PROGRAMS ${cargo_built}/cdt-planner DESTINATION lib/${PROJECT_NAME})
install(PROGRAMS ${cargo_built}/cdt-planner DESTINATION bin)
install(FILES ${c_library} DESTINATION lib)
install(DIRECTORY capi/include/ DESTINATION include/${PROJECT_NAME})
