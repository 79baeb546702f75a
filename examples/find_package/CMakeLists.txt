# Links an installed sphi. If it is not in a system folder, pass -DCMAKE_PREFIX_PATH=PREFIX.
cmake_minimum_required(VERSION 3.25)
project(taylor_green LANGUAGES CXX)

find_package(sphi 0.1 REQUIRED)

add_executable(taylor_green ../taylor_green.cpp)
target_link_libraries(taylor_green PRIVATE sphi::filters sphi::spectral sphi::solver)
