// The libraries inside a program that uses Boost, MPFR and HDF5 itself.
#undef multiprecision  // a host has Boost under its own name

#include <gtest/gtest.h>
#include <hdf5.h>

#include <atomic>
#include <boost/multiprecision/mpfr.hpp>
#include <sphi/filters/make_table.hpp>
#include <sphi/filters/moments.hpp>
#include <sphi/solver/run.hpp>
#include <thread>

#include "tests/scratch.hpp"

namespace sphi::test {
namespace {

using boost::multiprecision::mpfr_float;

/// J_0 = 1/2π in 2D, for any kernel.
void expect_right_digits() {
  EXPECT_EQ(filters::compute_moments("rational:9", 2, 1, 3, 40).J[0],
            "0.1591549430918953357688837633725143620345");
}

TEST(Host, SharesNoPrecisionWithUs) {
  const auto alone = filters::compute_moments("rational:9", 2, 2, 4, 60).M;
  std::atomic<bool> done = false;
  int disturbed = 0;
  std::thread host([&] {
    for (unsigned digits = 5; !done; digits = digits % 7 + 5) {
      mpfr_float::default_precision(digits);
      disturbed += mpfr_float::default_precision() == digits ? 0 : 1;
    }
  });
  for (int call = 0; call < 100; ++call) {
    expect_right_digits();
    EXPECT_EQ(filters::compute_moments("rational:9", 2, 2, 4, 60).M, alone);
  }
  done = true;
  host.join();
  EXPECT_EQ(disturbed, 0);
}

TEST(Host, KeepsItsRangeOfExponents) {
  const mpfr_exp_t before = mpfr_get_emin();
  mpfr_set_emin(-2);
  expect_right_digits();
  EXPECT_EQ(mpfr_get_emin(), -2);
  mpfr_set_emin(before);
}

TEST(Host, KeepsItsHandlerOfHdf5Errors) {
  int errors = 0;
  H5Eset_auto2(
      H5E_DEFAULT, [](hid_t /*stack*/, void* count) { return ++*static_cast<int*>(count); },
      &errors);
  const Scratch scratch;
  const auto source = solver::Case::load("sound-wave", {"time.end=0.1"});
  solver::run(source, source.filter_table(filters::make_table), scratch / "out");
  solver::resume(scratch / "out");
  EXPECT_EQ(errors, 0);
  H5Fopen((scratch / "absent.h5").c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  EXPECT_EQ(errors, 1);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

}  // namespace
}  // namespace sphi::test
