find_package(Boost 1.74 REQUIRED)

sphi_add_library(spectral *.cpp)
target_link_libraries(sphi_spectral PUBLIC sphi::filters
                                    PRIVATE sphi::support sphi::fftw3 sphi::mpfr sphi::gmp
                                            $<BUILD_INTERFACE:Boost::headers>)
