find_package(benchmark REQUIRED)
find_package(hwy REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_executable(sphi_benchmarks ${sources})
sphi_configure_target(sphi_benchmarks)
target_compile_definitions(sphi_benchmarks PRIVATE
                           SPHI_BENCHMARK_CASES="${CMAKE_CURRENT_SOURCE_DIR}/solver")
set_target_properties(sphi_benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(sphi_benchmarks PRIVATE sphi::solver sphi::spectral sphi::filters hwy::hwy
                                              fmt::fmt benchmark::benchmark_main)
