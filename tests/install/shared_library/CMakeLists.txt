# Puts every object of the installed libraries into a shared one, with no symbol left undefined, and
# compiles each installed header alone.
cmake_minimum_required(VERSION 3.25)
project(shared_library LANGUAGES CXX)

find_package(sphi REQUIRED)

file(GLOB_RECURSE headers ${CMAKE_PREFIX_PATH}/include/*.hpp)
add_library(plugin SHARED)
foreach(header IN LISTS headers)
  string(MAKE_C_IDENTIFIER ${header} name)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "#include \"${header}\"\n")
  target_sources(plugin PRIVATE ${PROJECT_BINARY_DIR}/${name}.cpp)
endforeach()

set(libraries sphi::solver sphi::spectral sphi::filters sphi::table sphi::support)
target_link_libraries(plugin PRIVATE ${libraries})
list(JOIN libraries , libraries)
set_property(TARGET plugin PROPERTY LINK_LIBRARY_OVERRIDE WHOLE_ARCHIVE,${libraries})
target_link_options(plugin PRIVATE LINKER:--no-undefined)
