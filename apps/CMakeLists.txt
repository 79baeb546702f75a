find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(sphi ${sources})
sphi_configure_target(sphi)
set_target_properties(sphi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(sphi PRIVATE SPHI_VERSION="${PROJECT_VERSION}")
target_link_libraries(sphi PRIVATE sphi::filters CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
install(TARGETS sphi)
