# Debian's own Python, since only that one sees python3-mpmath.
add_test(NAME reference.values
         COMMAND /usr/bin/python3 ${CMAKE_CURRENT_SOURCE_DIR}/generate.py --check)
set_tests_properties(reference.values PROPERTIES LABELS long)
