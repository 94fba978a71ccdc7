# Builds the stand-in package named by -DSTAND_IN: the types we use from a package that has no
# wheel, field for field, so that they match the real ones on the wire.
cmake_minimum_required(VERSION 3.20)
project(${STAND_IN})

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
set(field_packages builtin_interfaces geometry_msgs nav_msgs std_msgs)
foreach(package IN LISTS field_packages)
  find_package(${package} REQUIRED)
endforeach()

file(GLOB interfaces RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} action/* msg/* srv/*)
rosidl_generate_interfaces(${PROJECT_NAME} ${interfaces} DEPENDENCIES ${field_packages})
ament_package()
