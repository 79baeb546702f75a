# Targets for the libraries that come without a CMake package. The installed package reads this too.
# Assimp has one, but it would link Draco and minizip as well, which sphi does not call.
function(sphi_import_plain_libraries)
  foreach(name IN ITEMS gmp mpfr fftw3 assimp)
    string(TOUPPER SPHI_${name}_LIBRARY path)
    find_library(${path} ${name} REQUIRED)
    if(NOT TARGET sphi::${name})
      add_library(sphi::${name} UNKNOWN IMPORTED)
      set_target_properties(sphi::${name} PROPERTIES IMPORTED_LOCATION ${${path}})
    endif()
  endforeach()
endfunction()

sphi_import_plain_libraries()
