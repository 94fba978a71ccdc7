# Builds both executables with cargo, against the interfaces that this package has just generated.

find_program(CARGO cargo HINTS $ENV{CARGO_HOME}/bin $ENV{HOME}/.cargo/bin)
if(NOT CARGO)
  message(FATAL_ERROR "cargo was not found. Install Rust from https://rustup.rs and build again.")
endif()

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

set(target_dir ${CMAKE_CURRENT_BINARY_DIR}/cargo)
add_custom_target(executables ALL
  COMMAND ${CMAKE_COMMAND} -E copy_directory rosidl_generator_c/${PROJECT_NAME} ${stage_headers}
  COMMAND ${CMAKE_COMMAND} -E copy_directory
    rosidl_typesupport_introspection_c/${PROJECT_NAME} ${stage_headers}
  COMMAND ${CMAKE_COMMAND} -E copy ament_cmake_index/${index}/${PROJECT_NAME} ${stage}/${index}
  COMMAND ${CMAKE_COMMAND} -E copy ${library_files} ${stage}/lib
  COMMAND ${CMAKE_COMMAND} -E env
    "AMENT_PREFIX_PATH=${stage}:$ENV{AMENT_PREFIX_PATH}"
    "LD_LIBRARY_PATH=${stage}/lib:$ENV{LD_LIBRARY_PATH}"
    "IDL_PACKAGE_FILTER=${package_filter}"
    ${CARGO} build --locked --bins --features ${features} --profile ${CDT_PLANNER_PROFILE}
    --manifest-path ${CMAKE_CURRENT_SOURCE_DIR}/Cargo.toml --target-dir ${target_dir}
  VERBATIM USES_TERMINAL)
add_dependencies(executables ${libraries})

string(REGEX REPLACE "^dev$" debug profile_dir ${CDT_PLANNER_PROFILE})
set(built ${target_dir}/${profile_dir})
install(PROGRAMS ${built}/cdt_planner_node ${built}/cdt-planner DESTINATION lib/${PROJECT_NAME})
install(PROGRAMS ${built}/cdt-planner DESTINATION bin)
