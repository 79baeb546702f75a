# The solver as it is without OpenMP: this copy of its one OpenMP file takes the library's place.
sphi_add_tests(serial sphi::solver sphi::filters)
target_sources(serial_tests PRIVATE ${PROJECT_SOURCE_DIR}/solver/base/parallel.cpp)
add_dependencies(serial_tests sphi)
target_compile_definitions(serial_tests PRIVATE SPHI_PROGRAM="$<TARGET_FILE:sphi>")
