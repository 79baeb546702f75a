# Never built here: this target shows the examples to clang-tidy.
add_library(examples OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/taylor_green.cpp)
sphi_configure_target(examples)
target_link_libraries(examples PRIVATE sphi::filters sphi::spectral sphi::solver)

set(checks fetch_content)
if(SPHI_INSTALL)
  list(APPEND checks program debian_package find_package)
  if(CMAKE_POSITION_INDEPENDENT_CODE)
    list(APPEND checks shared_library)
  endif()
endif()

foreach(check IN LISTS checks)
  add_test(NAME install.${check}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${check} ${PROJECT_BINARY_DIR})
  set_tests_properties(install.${check} PROPERTIES
                       LABELS install SKIP_RETURN_CODE 77 RESOURCE_LOCK install_manifest
                       ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
endforeach()
# It installs nothing, and as the longest test it starts first.
set_tests_properties(install.fetch_content PROPERTIES
                     LABELS "install;rebuild" RESOURCE_LOCK clone COST 100)
