# Builds the node, and with it the command line and the C library, against the interfaces that this
# package has just generated.

foreach(package diagnostic_msgs map_msgs rosgraph_msgs std_srvs tf2_msgs visualization_msgs)
  find_package(${package} REQUIRED)
endforeach()
find_package(nav2_msgs QUIET)
# r2r binds every type of the listed packages, so the list is closed under their dependencies.
file(STRINGS cmake/interface-packages.txt interface_packages)
if(nav2_msgs_FOUND)
  set(features nav2)
  list(APPEND interface_packages ${nav2_msgs_RECURSIVE_DEPENDENCIES})
else()
  message(STATUS "nav2_msgs was not found: building without Nav2's actions and is_path_valid")
  set(features ros)
  list(REMOVE_ITEM interface_packages nav2_msgs)
endif()
find_package(opennav_coverage_msgs QUIET)
if(nav2_msgs_FOUND AND opennav_coverage_msgs_FOUND)
  set(features opennav)
else()
  list(REMOVE_ITEM interface_packages opennav_coverage_msgs)
endif()
list(APPEND interface_packages ${map_msgs_RECURSIVE_DEPENDENCIES})
list(JOIN interface_packages "$<SEMICOLON>" package_filter)

# r2r reads interfaces from install prefixes only, so ours are laid out as one before installing.
set(stage ${CMAKE_CURRENT_BINARY_DIR}/stage)
set(stage_headers ${stage}/include/${PROJECT_NAME}/${PROJECT_NAME})
set(index share/ament_index/resource_index/rosidl_interfaces)
file(MAKE_DIRECTORY ${stage}/lib ${stage}/${index})
set(libraries generator_c typesupport_c typesupport_introspection_c)
list(TRANSFORM libraries PREPEND ${PROJECT_NAME}__rosidl_)
list(TRANSFORM libraries REPLACE "(.+)" "$<TARGET_FILE:\\1>" OUTPUT_VARIABLE library_files)

add_custom_target(rust ALL
  COMMAND ${CMAKE_COMMAND} -E copy_directory rosidl_generator_c/${PROJECT_NAME} ${stage_headers}
  COMMAND ${CMAKE_COMMAND} -E copy_directory
    rosidl_typesupport_introspection_c/${PROJECT_NAME} ${stage_headers}
  COMMAND ${CMAKE_COMMAND} -E copy ament_cmake_index/${index}/${PROJECT_NAME} ${stage}/${index}
  COMMAND ${CMAKE_COMMAND} -E copy ${library_files} ${stage}/lib
  COMMAND ${CMAKE_COMMAND} -E env
    "AMENT_PREFIX_PATH=${stage}:$ENV{AMENT_PREFIX_PATH}"
    "LD_LIBRARY_PATH=${stage}/lib:$ENV{LD_LIBRARY_PATH}"
    "IDL_PACKAGE_FILTER=${package_filter}"
    ${cargo_build} --package cdt_planner --package cdt_planner_c --features cdt_planner/${features}
  BYPRODUCTS ${c_library}
  VERBATIM USES_TERMINAL)
add_dependencies(rust ${libraries})

install(PROGRAMS ${cargo_built}/cdt_planner_node DESTINATION lib/${PROJECT_NAME})
