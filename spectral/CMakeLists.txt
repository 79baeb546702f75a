find_package(Boost 1.74 REQUIRED)
find_library(SPHI_FFTW_LIBRARY fftw3 REQUIRED)

sphi_add_library(spectral *.cpp)
target_link_libraries(sphi_spectral PUBLIC sphi::filters
                                    PRIVATE sphi::support Boost::headers ${SPHI_FFTW_LIBRARY}
                                            ${SPHI_MPFR_LIBRARY} ${SPHI_GMP_LIBRARY})
