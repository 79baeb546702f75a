find_package(CLI11 REQUIRED)

sphi_add_library(command command.cpp)
target_link_libraries(sphi_command PRIVATE sphi::support CLI11::CLI11)

sphi_add_library(run_command run.cpp progress_bar.cpp)
target_link_libraries(sphi_run_command PRIVATE sphi::command sphi::solver sphi::spectral)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(command|run|progress_bar)[.]cpp$")
add_executable(sphi ${sources})
sphi_configure_target(sphi)
set_target_properties(sphi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(sphi PRIVATE SPHI_VERSION="${PROJECT_VERSION}")
target_link_libraries(sphi PRIVATE sphi::filters sphi::spectral sphi::solver sphi::validation
                                   sphi::command sphi::run_command fmt::fmt
                                   nlohmann_json::nlohmann_json)

if(SPHI_MPI)
  add_subdirectory(mpi)
endif()
