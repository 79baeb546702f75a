sphi_add_library(table *.cpp)
target_link_libraries(sphi_table PUBLIC sphi::support)
