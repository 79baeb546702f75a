# The vector layer, cross-compiled for AArch64 and run under qemu-user. On ARM the solver's own
# tests cover it.
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  return()
endif()
add_test(NAME neon.vector_layer COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${CMAKE_CURRENT_BINARY_DIR})
set_tests_properties(neon.vector_layer PROPERTIES LABELS long)

# The same checks on this processor's scalar path, which also shows them to clang-tidy.
add_executable(vector_layer vector_layer.cpp)
sphi_configure_target(vector_layer)
target_compile_definitions(vector_layer PRIVATE SPHI_SCALAR SPHI_ISA=checked)
target_link_libraries(vector_layer PRIVATE sphi::solver)
add_test(NAME neon.same_checks_on_scalar_path COMMAND vector_layer 1)
