sphi_add_tests(validation sphi::validation nlohmann_json::nlohmann_json)
