cmake_minimum_required(VERSION 3.20)
project(gz_relay CXX)

find_package(gz-transport13 REQUIRED)
add_executable(gz_relay relay.cpp)
target_compile_features(gz_relay PRIVATE cxx_std_17)
target_compile_options(gz_relay PRIVATE -Wall -Wextra -Werror)
target_link_libraries(gz_relay PRIVATE gz-transport13::core)
