sphi_add_library(validation *.cpp figures/*.cpp)
target_link_libraries(sphi_validation PUBLIC sphi::filters sphi::spectral)
