sphi_add_tests(support sphi::support)
