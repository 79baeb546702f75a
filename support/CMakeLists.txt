sphi_add_library(support *.cpp)
