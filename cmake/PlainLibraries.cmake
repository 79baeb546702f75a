# Targets for the libraries that come without a CMake package. The installed package reads this too.
# Assimp has one, but it would link Draco and minizip as well, which sphi does not call.
# The variable that `missing` names gets the list of those that are not found.
function(sphi_import_plain_libraries missing)
  set(absent "")
  foreach(name IN ITEMS gmp mpfr fftw3 assimp)
    string(TOUPPER SPHI_${name}_LIBRARY path)
    find_library(${path} ${name})
    if(NOT ${path})
      list(APPEND absent ${name})
    elseif(NOT TARGET sphi::${name})
      add_library(sphi::${name} UNKNOWN IMPORTED)
      set_target_properties(sphi::${name} PROPERTIES IMPORTED_LOCATION ${${path}})
    endif()
  endforeach()
  set(${missing} "${absent}" PARENT_SCOPE)
endfunction()
