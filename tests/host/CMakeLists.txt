find_package(Boost REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)

sphi_add_tests(host sphi::filters sphi::solver Boost::headers sphi::mpfr sphi::gmp hdf5::hdf5)
