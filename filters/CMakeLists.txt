add_subdirectory(table)

find_package(Boost 1.74 REQUIRED)

sphi_add_library(filters *.cpp)
target_link_libraries(sphi_filters PUBLIC sphi::table
                                   PRIVATE sphi::support sphi::mpfr sphi::gmp
                                           $<BUILD_INTERFACE:Boost::headers>
                                           $<BUILD_INTERFACE:Eigen3::Eigen>)
# Parsing Boost takes longer than compiling any one of these sources, so do it once.
set_target_properties(sphi_filters PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
