add_subdirectory(table)

find_package(Boost 1.74 REQUIRED)
find_library(SPHI_MPFR_LIBRARY mpfr REQUIRED)
find_library(SPHI_GMP_LIBRARY gmp REQUIRED)

sphi_add_library(filters *.cpp)
target_link_libraries(sphi_filters PUBLIC sphi::table
                                   PRIVATE sphi::support Boost::headers Eigen3::Eigen
                                           ${SPHI_MPFR_LIBRARY} ${SPHI_GMP_LIBRARY})
# Parsing Boost takes longer than compiling any one of these sources, so do it once.
set_target_properties(sphi_filters PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
