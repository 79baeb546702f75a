if(NOT SPHI_PYTHON)
  return()
endif()

file(GLOB files CONFIGURE_DEPENDS test_*.py)
foreach(file IN LISTS files)
  get_filename_component(name ${file} NAME_WE)
  string(REPLACE test_ python. name ${name})
  add_test(NAME ${name} COMMAND ${Python_EXECUTABLE} -m pytest --quiet -p no:cacheprovider ${file})
  set_tests_properties(${name} PROPERTIES
      ENVIRONMENT_MODIFICATION "PYTHONPATH=set:${PROJECT_BINARY_DIR}/python;PATH=path_list_prepend:${PROJECT_BINARY_DIR}")
endforeach()

# The other two ways of check_install compile the same sources again, so they are run by hand.
add_test(NAME install.wheel COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_install wheel --unoptimized)
set_tests_properties(install.wheel PROPERTIES LABELS "install;rebuild" COST 200 TIMEOUT 900)
