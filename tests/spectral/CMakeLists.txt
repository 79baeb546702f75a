sphi_add_tests(spectral sphi::spectral sphi::support nlohmann_json::nlohmann_json sphi::mpfr)
