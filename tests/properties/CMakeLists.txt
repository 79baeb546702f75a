find_package(rapidcheck REQUIRED)

sphi_add_tests(properties sphi::solver sphi::filters rapidcheck)
