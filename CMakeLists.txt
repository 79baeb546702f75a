cmake_minimum_required(VERSION 3.25)
project(sphi VERSION 0.1.0 DESCRIPTION "Filter toolkit and reference solver for SPH-i" LANGUAGES C CXX)

option(SPHI_OPENMP "Run the solver on several threads" ON)
option(SPHI_TESTS "Build the tests" OFF)
option(SPHI_BENCHMARKS "Build the benchmarks" OFF)
option(SPHI_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Targets.cmake)

find_package(fmt REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)

add_subdirectory(support)
add_subdirectory(filters)
add_subdirectory(spectral)
add_subdirectory(solver)
add_subdirectory(validation)
add_subdirectory(apps)

if(SPHI_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()

if(SPHI_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
