find_package(Boost REQUIRED)

sphi_add_tests(filters sphi::filters nlohmann_json::nlohmann_json Boost::headers
               sphi::mpfr sphi::gmp)
