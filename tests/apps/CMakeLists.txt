sphi_add_tests(apps sphi::command sphi::table nlohmann_json::nlohmann_json)
add_dependencies(apps_tests sphi)
target_compile_definitions(apps_tests PRIVATE SPHI_PROGRAM="$<TARGET_FILE:sphi>")
target_compile_definitions(apps_tests PRIVATE SPHI_CXX_COMPILER="${CMAKE_CXX_COMPILER}")
