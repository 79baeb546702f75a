#include "solver/base/back_off.hpp"

#include <gtest/gtest.h>

namespace sphi::solver {
namespace {

/// The time that a modelled machine takes for loops of 0.2 ms of work each. With more threads than
/// free cores, each loop waits for a scheduler's turn of 4 ms.
double seconds_for(BackOff& back_off, int loops, int wanted, int free_cores) {
  double total = 0;
  for (int loop = 0; loop < loops; ++loop) {
    const int team = back_off.threads(wanted);
    const double worked = 2e-4 / team;
    const double waited = team > free_cores ? 4e-3 : 2e-6;
    back_off.record(team, worked, waited);
    total += worked + waited;
  }
  return total;
}

TEST(BackOff, ABusyMachineRunsNearlyAsFastAsItsFreeCores) {
  for (const auto& [wanted, free_cores] : {std::pair{2, 1}, {8, 7}, {16, 4}}) {
    BackOff back_off;
    EXPECT_LT(seconds_for(back_off, 500000, wanted, free_cores), 1.25 * 100 / free_cores);
  }
}

TEST(BackOff, ThreadsComeBackOnceTheCoresAreFree) {
  BackOff back_off;
  seconds_for(back_off, 100, 4, 1);
  EXPECT_EQ(back_off.threads(4), 1);
  seconds_for(back_off, 20000, 4, 4);
  EXPECT_EQ(back_off.threads(4), 4);
}

TEST(BackOff, OneStallCostsLittle) {
  BackOff back_off;
  seconds_for(back_off, 20000, 2, 2);
  back_off.record(2, 1e-4, 0.03);
  EXPECT_EQ(back_off.threads(2), 1);
  EXPECT_LT(seconds_for(back_off, 5000, 2, 2), 1.1 * 0.5);
}

TEST(BackOff, UnevenLoopsAreNoStalls) {
  BackOff back_off;
  for (int loop = 0; loop < 10000; ++loop) back_off.record(back_off.threads(8), 1e-5, 1e-4);
  EXPECT_EQ(back_off.threads(8), 8);
  for (int loop = 0; loop < 100; ++loop) back_off.record(back_off.threads(8), 0.1, 0.08);
  EXPECT_EQ(back_off.threads(8), 8);
}

}  // namespace
}  // namespace sphi::solver
