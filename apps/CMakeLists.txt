find_package(CLI11 REQUIRED)

sphi_add_library(command command.cpp)
target_link_libraries(sphi_command PRIVATE sphi::support CLI11::CLI11)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/command.cpp)
add_executable(sphi ${sources})
sphi_configure_target(sphi)
set_target_properties(sphi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(sphi PRIVATE SPHI_VERSION="${PROJECT_VERSION}")
target_link_libraries(sphi PRIVATE sphi::filters sphi::spectral sphi::solver sphi::validation
                                   sphi::command fmt::fmt nlohmann_json::nlohmann_json)
