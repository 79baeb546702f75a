sphi_add_tests(validation sphi::validation)
