# The Nav2 plugin, wherever Nav2 is found.

find_package(nav2_core QUIET)
if(NOT nav2_core_FOUND)
  message(STATUS "nav2_core was not found: building without the Nav2 plugin")
  return()
endif()

if("$ENV{ROS_DISTRO}" STREQUAL iron)
  message(WARNING "Iron's Nav2 is not supported: building without the Nav2 plugin")
  return()
endif()

set(plugin_packages nav2_core nav2_costmap_2d pluginlib rclcpp rclcpp_lifecycle tf2_ros)
foreach(package IN LISTS plugin_packages ITEMS visualization_msgs)
  find_package(${package} REQUIRED)
endforeach()

set(plugin cdt_planner_nav2_plugin)
file(GLOB plugin_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/src/*.cpp)
add_library(${plugin} SHARED ${plugin_sources})
target_compile_features(${plugin} PRIVATE cxx_std_17)
target_compile_options(${plugin} PRIVATE -Wall -Wextra -Wpedantic -Wshadow)
# colcon names no build type unless it is told to.
if(NOT CMAKE_BUILD_TYPE AND CDT_PLANNER_PROFILE STREQUAL release)
  target_compile_options(${plugin} PRIVATE -O2)
endif()
set_target_properties(${plugin} PROPERTIES INSTALL_RPATH $ORIGIN)

target_link_libraries(${plugin} cdt_planner::c ${nav_msgs_TARGETS} ${visualization_msgs_TARGETS})
if(TARGET nav2_core::nav2_core)
  target_link_libraries(${plugin}
    nav2_core::nav2_core nav2_costmap_2d::nav2_costmap_2d_core pluginlib::pluginlib rclcpp::rclcpp
    rclcpp_lifecycle::rclcpp_lifecycle tf2_ros::tf2_ros)
else()
  ament_target_dependencies(${plugin} SYSTEM ${plugin_packages})
endif()

install(TARGETS ${plugin} LIBRARY DESTINATION lib)
pluginlib_export_plugin_description_file(nav2_core nav2_plugin/plugin.xml)
