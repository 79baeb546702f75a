# What `cmake --install` and CPack deliver: the program, the libraries and their public headers.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

if(SPHI_PROGRAM)
  install(TARGETS sphi)
endif()

if(TARGET sphi-mpi)
  install(TARGETS sphi-mpi)
endif()

install(TARGETS sphi_support sphi_table sphi_filters sphi_spectral sphi_solver EXPORT sphiTargets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY support/include/ filters/table/include/ filters/include/ spectral/include/
                  solver/include/
        TYPE INCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
install(FILES CITATION.cff CONTRIBUTING.md TYPE DOC)

block()
  set(folder ${CMAKE_INSTALL_LIBDIR}/cmake/sphi)
  configure_file(cmake/sphiConfig.cmake.in package/sphiConfig.cmake @ONLY)
  write_basic_package_version_file(package/sphiConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
  install(EXPORT sphiTargets NAMESPACE sphi:: DESTINATION ${folder})
  install(FILES cmake/PlainLibraries.cmake ${PROJECT_BINARY_DIR}/package/sphiConfig.cmake
                ${PROJECT_BINARY_DIR}/package/sphiConfigVersion.cmake
          DESTINATION ${folder})
endblock()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_SOURCE_GENERATOR "")
  set(CPACK_PACKAGE_CONTACT "The sphi project" CACHE STRING "The package's Maintainer field")
  set(CPACK_PACKAGE_DESCRIPTION "Computes the filters of unsmoothed particle hydrodynamics in arbitrary
precision, and runs flows with them in 1D, 2D and 3D. Holds the sphi
program, the C++ libraries and the manual.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
  # What a program that links the libraries needs.
  string(JOIN ", " CPACK_DEBIAN_PACKAGE_SUGGESTS cmake g++ libassimp-dev libfftw3-dev libfmt-dev
         libgmp-dev libhdf5-dev libhwy-dev libmpfr-dev libpugixml-dev libtomlplusplus-dev zlib1g-dev)
  include(CPack)
endif()
