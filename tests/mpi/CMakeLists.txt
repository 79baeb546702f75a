if(NOT TARGET sphi-mpi OR NOT SPHI_PYTHON)
  return()
endif()

file(GLOB files CONFIGURE_DEPENDS test_*.py)
foreach(file IN LISTS files)
  get_filename_component(name ${file} NAME_WE)
  string(REPLACE test_ mpi. name ${name})
  add_test(NAME ${name} COMMAND ${Python_EXECUTABLE} -B -m pytest --quiet -p no:cacheprovider ${file})
  # Ranks that wait give way to any other program, and would then crawl.
  set_tests_properties(${name} PROPERTIES
      RUN_SERIAL ON ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:${PROJECT_BINARY_DIR}")
endforeach()
