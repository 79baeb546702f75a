sphi_add_library(table *.cpp)
target_link_libraries(sphi_table PUBLIC sphi::support)
target_link_libraries(sphi_table PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
