#include "filters/table/interpolate.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

namespace sphi::filters {
namespace {

/// The largest error on [0, 2], from unevenly spaced rows of which the middle one is q = 1.
double interpolation_error(double (*f)(double), int intervals) {
  std::vector<double> q;
  std::vector<double> column;
  for (int k = 0; k <= intervals; ++k) {
    const double s = 2.0 * k / intervals;
    q.push_back(s + 0.1 * s * (s - 1) * (s - 2));
    column.push_back(f(q.back()));
  }
  double worst = 0;
  for (int k = 0; k <= 2000; ++k) {
    const double error = std::abs(interpolate(q, column, k / 1000.0) - f(k / 1000.0));
    if (std::isnan(error) || error > worst) worst = error;
  }
  return worst;
}

TEST(Interpolate, IsExactForQuintics) {
  EXPECT_LT(interpolation_error([](double q) { return std::pow(q - 0.7, 5) + q; }, 10), 1e-13);
}

TEST(Interpolate, IsOfSixthOrder) {
  const auto f = [](double q) { return std::exp(q); };
  EXPECT_NEAR(std::log2(interpolation_error(f, 40) / interpolation_error(f, 80)), 6, 0.3);
}

TEST(Interpolate, LosesNothingAtAKinkOnARow) {
  EXPECT_LT(interpolation_error([](double q) { return q * q * std::abs(q - 1); }, 20), 1e-13);
  EXPECT_LT(interpolation_error([](double q) { return std::pow(std::abs(q - 1), 3); }, 20), 1e-13);
}

TEST(Interpolate, LowersItsDegreeOnShortTables) {
  EXPECT_LT(interpolation_error([](double q) { return 3 - q; }, 1), 1e-15);
  EXPECT_LT(interpolation_error([](double q) { return q * q; }, 2), 1e-14);
}

}  // namespace
}  // namespace sphi::filters
