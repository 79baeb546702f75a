#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

using Radial = std::function<double(double)>;

/// The largest error over the peak, at distances that are not rows of the table.
double error_over_peak(const Radial& actual, const Radial& exact, double radius) {
  double error = 0;
  double peak = 0;
  for (int k = 0; k < 1013; ++k) {
    const double r = radius * k / 1009;
    const double value = r < radius ? exact(r) : 0;
    error = std::max(error, std::abs(actual(r) - value));
    peak = std::max(peak, std::abs(value));
  }
  return error / peak;
}

TEST(FilterPair, MatchesTheGaussianClosedFormsAtAnyH) {
  // In 2D, φ_1 = w − ∇²w/2 = (3 − 2q²) exp(−q²)/π.
  const double h = 0.37;
  const auto pair = FilterPair::from(filters::make_table("gaussian", 2, 1), h, true);
  const auto w = [&](double r) { return std::exp(-r * r / (h * h)) / (std::numbers::pi * h * h); };
  const auto phi = [&](double r) { return (3 - 2 * r * r / (h * h)) * w(r); };
  const auto dphi = [&](double r) { return r * (4 * r * r / (h * h) - 10) * w(r) / (h * h); };
  EXPECT_LT(error_over_peak(pair.w, w, pair.radius), 1e-10);
  EXPECT_LT(error_over_peak(pair.phi, phi, pair.radius), 1e-10);
  EXPECT_LT(error_over_peak([&](double r) { return r * pair.phi_slope(r); }, dphi, pair.radius),
            1e-10);
}

TEST(FilterPair, HasTheMomentsOfTheGaussian) {
  for (const int dim : {1, 2, 3}) {
    const Profile w = FilterPair::from(filters::make_table("gaussian", dim, 0), 0.5, false).w;
    EXPECT_NEAR(w.moment(dim, 0), 1, 1e-4);
    EXPECT_NEAR(w.moment(dim, 2), dim * 0.5 * 0.5 / 2, 1e-4);
  }
}

TEST(FilterPair, MatchesTheCubicSplineAcrossItsKnot) {
  const auto pair = FilterPair::from(filters::make_table("cubic-spline", 1, 0), 1, false);
  const auto part = [](double s, int power) { return std::pow(std::max(s, 0.0), power); };
  const auto w = [&](double q) { return (part(2 - q, 3) - 4 * part(1 - q, 3)) / 6; };
  const auto dw = [&](double q) { return (4 * part(1 - q, 2) - part(2 - q, 2)) / 2; };
  EXPECT_LT(error_over_peak(pair.w, w, 2), 1e-10);
  EXPECT_LT(error_over_peak([&](double q) { return q * pair.w_slope(q); }, dw, 2), 1e-10);
}

TEST(FilterPair, ReproducesRowsThatItWasNotGiven) {
  for (const auto& [kernel, order] : std::map<std::string, int>{{"wendland-c2", 0},
                                                                {"wendland-c6", 2},
                                                                {"rational:9", 3},
                                                                {"quartic-spline", 0},
                                                                {"quintic-spline", 1}}) {
    const filters::FilterTable full = filters::make_table(kernel, 3, order);
    filters::FilterTable half = full;
    for (auto* column : {&half.q, &half.w, &half.dw_dq, &half.phi, &half.dphi_dq}) {
      for (std::size_t k = 0; 2 * k < column->size(); ++k) (*column)[k] = (*column)[2 * k];
      column->resize((column->size() + 1) / 2);
    }
    const auto pair = FilterPair::from(half, 1, true);
    const double steepest = -std::ranges::min(full.dphi_dq);
    for (std::size_t k = 1; k < full.q.size(); k += 2) {
      const double q = full.q[k];
      ASSERT_NEAR(pair.w(q), full.w[k], 1e-10 * full.w[0]) << kernel << q;
      ASSERT_NEAR(pair.phi(q), full.phi[k], 1e-10 * full.phi[0]) << kernel << q;
      ASSERT_NEAR(q * pair.phi_slope(q), full.dphi_dq[k], 1e-10 * steepest) << kernel << q;
    }
  }
}

TEST(FilterPair, RefusesACusp) {
  filters::FilterTable table = filters::make_table("wendland-c2", 2, 0);
  table.dw_dq[0] = -1;
  EXPECT_THAT([&] { FilterPair::from(table, 1, false); }, test::refuses("continuous gradient"));
}

}  // namespace
}  // namespace sphi::solver
