find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
nanobind_add_module(sphi_python NB_STATIC NB_SUPPRESS_WARNINGS ${sources})
sphi_configure_target(sphi_python)
target_compile_definitions(sphi_python PRIVATE SPHI_VERSION="${PROJECT_VERSION}")
target_link_libraries(sphi_python PRIVATE sphi::filters sphi::spectral sphi::solver sphi::support fmt::fmt)
set_target_properties(sphi_python PROPERTIES OUTPUT_NAME _core
                      LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/sphi)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)

if(SKBUILD)
  install(TARGETS sphi_python LIBRARY DESTINATION sphi)
  install(TARGETS sphi RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
  # With these links, the build folder holds a package that can be imported.
  file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} sphi/*.py)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/sphi)
  foreach(module IN LISTS modules)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module} SYMBOLIC)
  endforeach()
endif()
