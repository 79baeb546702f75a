find_package(Boost REQUIRED)
find_package(hwy REQUIRED)

sphi_add_library(validation *.cpp figures/*.cpp pictures/*.cpp reference/*.cpp studies/*.cpp)
target_link_libraries(sphi_validation PUBLIC sphi::filters sphi::spectral sphi::solver hwy::hwy
                      PRIVATE Boost::headers Eigen3::Eigen nlohmann_json::nlohmann_json)
target_compile_definitions(sphi_validation PRIVATE SPHI_VERSION="${PROJECT_VERSION}")
