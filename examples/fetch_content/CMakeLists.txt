# Builds sphi's libraries as a part of this project. Pass -DSPHI_URL=file:///path/to/sphi.
cmake_minimum_required(VERSION 3.25)
project(taylor_green LANGUAGES CXX)

set(SPHI_URL "" CACHE STRING "The git URL of sphi")
set(SPHI_COMMIT main CACHE STRING "A commit, tag or branch of sphi")
if(NOT SPHI_URL)
  message(FATAL_ERROR "Say where sphi is: -DSPHI_URL=file:///path/to/sphi")
endif()

include(FetchContent)
FetchContent_Declare(sphi GIT_REPOSITORY ${SPHI_URL} GIT_TAG ${SPHI_COMMIT})
FetchContent_MakeAvailable(sphi)

add_executable(taylor_green ../taylor_green.cpp)
target_link_libraries(taylor_green PRIVATE sphi::filters sphi::spectral sphi::solver)
