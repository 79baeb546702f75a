# Writes a source file that holds the text of every case in a folder, so that the program finds its
# built-in cases wherever it is installed.
function(sphi_embed_cases folder output)
  file(GLOB cases CONFIGURE_DEPENDS ${folder}/*.toml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${cases})
  set(entries "")
  foreach(case IN LISTS cases)
    get_filename_component(name ${case} NAME_WE)
    file(READ ${case} text)
    string(APPEND entries "      {\"${name}\", R\"toml(${text})toml\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output} @ONLY CONTENT [[
#include "solver/case/built_in.hpp"

const std::map<std::string, std::string_view>& sphi::solver::built_in_cases() {
  static const std::map<std::string, std::string_view> cases{
@entries@  };
  return cases;
}
]])
endfunction()
