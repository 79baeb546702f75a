# sphi-mpi, where MPI, Zoltan and a parallel HDF5 are found. Nothing else links them.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
find_package(ZLIB REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
find_path(SPHI_ZOLTAN_INCLUDE_DIR zoltan.h PATH_SUFFIXES trilinos)
find_library(SPHI_ZOLTAN_LIBRARY NAMES trilinos_zoltan zoltan)
if(HDF5_IS_PARALLEL)
  set(parallel_hdf5 hdf5::hdf5)
else()
  # Debian keeps the parallel library beside the serial one, which the solver links.
  find_package(PkgConfig QUIET)
  if(PkgConfig_FOUND)
    pkg_search_module(SPHI_PARALLEL_HDF5 QUIET IMPORTED_TARGET hdf5-mpi hdf5-openmpi)
  endif()
  set(parallel_hdf5 PkgConfig::SPHI_PARALLEL_HDF5)
endif()
if(NOT (MPI_CXX_FOUND AND SPHI_ZOLTAN_INCLUDE_DIR AND SPHI_ZOLTAN_LIBRARY
        AND TARGET ${parallel_hdf5}))
  message(STATUS "sphi-mpi is left out: it needs MPI, Zoltan and a parallel HDF5")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/solver/mpi/*.cpp)
add_executable(sphi-mpi main.cpp ${sources})
sphi_configure_target(sphi-mpi)
set_target_properties(sphi-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(sphi-mpi PRIVATE SPHI_VERSION="${PROJECT_VERSION}")
target_include_directories(sphi-mpi SYSTEM PRIVATE ${SPHI_ZOLTAN_INCLUDE_DIR})
# The parallel HDF5 comes first, and so takes the solver's calls too.
target_link_libraries(sphi-mpi PRIVATE ${parallel_hdf5} sphi::run_command sphi::solver sphi::support
                                       ${SPHI_ZOLTAN_LIBRARY} MPI::MPI_CXX ZLIB::ZLIB fmt::fmt)
target_link_options(sphi-mpi PRIVATE LINKER:--as-needed)
