find_package(hwy REQUIRED)

sphi_add_tests(solver sphi::solver sphi::filters hwy::hwy)
