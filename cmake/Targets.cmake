# What every target of this project shares.

# Language level, warnings, and the project root as the base of internal includes.
function(sphi_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                                           $<$<BOOL:${SPHI_WERROR}>:-Werror>)
  # Boost 1.74 keeps one precision for all of a process's mpfr_float. With its namespace renamed,
  # ours is another type, and shares nothing with a host program's.
  target_compile_definitions(${target} PRIVATE multiprecision=sphi_multiprecision)
  # Without this, position-independent code does not inline one exported function into another.
  if(CMAKE_POSITION_INDEPENDENT_CODE)
    target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  endif()
endfunction()

# sphi_add_library(NAME GLOB...) makes sphi::NAME. Only headers under include/ are public.
function(sphi_add_library name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(sphi_${name} STATIC ${sources})
  add_library(sphi::${name} ALIAS sphi_${name})
  sphi_configure_target(sphi_${name})
  set_target_properties(sphi_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(sphi_${name}
                             PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  target_link_libraries(sphi_${name} PRIVATE fmt::fmt)
endfunction()
