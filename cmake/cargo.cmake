# How every part calls cargo, and where it finds the result.

include(${CMAKE_CURRENT_LIST_DIR}/rust.cmake)

set(CDT_PLANNER_PROFILE release CACHE STRING "Cargo's profile: release or dev")
set(CDT_PLANNER_TARGET_DIR ${CMAKE_CURRENT_BINARY_DIR}/cargo CACHE PATH "Where cargo builds")

set(cargo_build ${CARGO} build --locked --profile ${CDT_PLANNER_PROFILE}
  --manifest-path ${PROJECT_SOURCE_DIR}/Cargo.toml --target-dir ${CDT_PLANNER_TARGET_DIR})
string(REGEX REPLACE "^dev$" debug profile_dir ${CDT_PLANNER_PROFILE})
set(cargo_built ${CDT_PLANNER_TARGET_DIR}/${profile_dir})
