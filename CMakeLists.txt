cmake_minimum_required(VERSION 3.25)
project(sphi VERSION 0.2.0 DESCRIPTION "Filter toolkit and reference solver for SPH-i" LANGUAGES C CXX)

option(SPHI_OPENMP "Run the solver on several threads" ON)
option(SPHI_PROGRAM "Build the sphi program beside the libraries" ${PROJECT_IS_TOP_LEVEL})
option(SPHI_INSTALL "Make the rules to install and to package" ${PROJECT_IS_TOP_LEVEL})
option(SPHI_MPI "Build sphi-mpi beside the program, if MPI is found" ON)
option(SPHI_PYTHON "Build the Python module" OFF)
option(SPHI_TESTS "Build the tests" OFF)
option(SPHI_BENCHMARKS "Build the benchmarks" OFF)
option(SPHI_WERROR "Treat warnings as errors" OFF)
set(SPHI_VECTOR_SETS "avx2;avx512;neon" CACHE STRING "The solver's instruction sets beside scalar")

if((SPHI_TESTS OR SPHI_BENCHMARKS) AND NOT SPHI_PROGRAM)
  message(FATAL_ERROR "SPHI_TESTS and SPHI_BENCHMARKS need SPHI_PROGRAM")
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# So that the static libraries can become part of a shared one.
if(NOT DEFINED CMAKE_POSITION_INDEPENDENT_CODE)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()

include(cmake/PlainLibraries.cmake)
include(cmake/Targets.cmake)

sphi_import_plain_libraries(missing)
if(missing)
  message(FATAL_ERROR "sphi needs these libraries, which were not found: ${missing}")
endif()
find_package(fmt REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)

add_subdirectory(support)
add_subdirectory(filters)
add_subdirectory(spectral)
add_subdirectory(solver)

if(SPHI_PROGRAM)
  add_subdirectory(validation)
  add_subdirectory(apps)
endif()

if(SPHI_PYTHON)
  add_subdirectory(python)
endif()

if(SPHI_INSTALL)
  include(cmake/Install.cmake)
endif()

if(SPHI_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()

if(SPHI_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
