sphi_add_tests(table sphi::table)
