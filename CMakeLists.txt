cmake_minimum_required(VERSION 3.21)
project(cdt_planner)

option(CDT_PLANNER_INTERFACES_ONLY "Build the messages and the service, and nothing else" OFF)
option(CDT_PLANNER_NODE "Build the node, where r2r allows it" ON)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
set(field_packages builtin_interfaces geometry_msgs nav_msgs std_msgs)
foreach(package IN LISTS field_packages)
  find_package(${package} REQUIRED)
endforeach()

rosidl_generate_interfaces(${PROJECT_NAME}
  msg/Motion.msg msg/Obstacle.msg msg/ObstacleLayer.msg msg/PolygonMap.msg
  srv/PlanCoverage.srv srv/PlanPath.srv
  DEPENDENCIES ${field_packages})

if(NOT CDT_PLANNER_INTERFACES_ONLY)
  include(cmake/programs.cmake)
  include(nav2_plugin/plugin.cmake)
  install(DIRECTORY config gazebo launch maps DESTINATION share/${PROJECT_NAME})
  file(GLOB scripts CONFIGURE_DEPENDS examples/*.py)
  install(PROGRAMS ${scripts} DESTINATION lib/${PROJECT_NAME})
endif()

ament_export_dependencies(rosidl_default_runtime)
ament_package(CONFIG_EXTRAS ${config_extras})
