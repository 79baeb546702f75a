#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include <sphi/filters/make_table.hpp>
#include <sphi/spectral/advice.hpp>
#include <sphi/spectral/transform.hpp>

#include "filters/table/interpolate.hpp"
#include "spectral/lattice.hpp"
#include "spectral/warnings.hpp"
#include "tests/scratch.hpp"

namespace sphi::spectral {
namespace {

using filters::make_table;
using testing::ElementsAre;
using testing::HasSubstr;

// Measured with a separate 2D prototype, by a sum over particles. The last value is from a
// separate sum in exact fractions; the prototype gave +6e-9.
TEST(Advice, ReproducesThePrototypesLatticeErrors) {
  const auto errors = [](const char* kernel, int order) {
    const FilterTable table = make_table(kernel, 2, order);
    std::string row;
    for (const double h_ratio : {1.5, 2.0, 2.5, 3.0, 4.0}) {
      row += fmt::format("{:.1e} ", lattice_error(table, h_ratio));
    }
    return row;
  };
  EXPECT_EQ(errors("wendland-c6", 0), "-9.4e-03 -7.4e-04 -1.0e-04 -2.0e-05 -1.5e-06 ");
  EXPECT_EQ(errors("wendland-c6", 1), "-1.1e-01 -1.5e-02 -3.0e-03 -8.8e-04 -1.1e-04 ");
  EXPECT_EQ(errors("wendland-c6", 2), "-6.0e-01 -1.4e-01 -3.7e-02 -1.8e-02 -3.7e-03 ");
  EXPECT_EQ(errors("rational:9", 1), "-9.5e-01 -8.0e-02 -2.5e-03 -4.4e-05 -1.1e-07 ");
}

TEST(Advice, OnWendlandC6IsTheSameFromTheKernelAndFromItsTable) {
  const FilterTable table = make_table("wendland-c6", 2, 1);
  for (const Advice& advice : {advise("wendland-c6", 2, 1), advise(table)}) {
    EXPECT_TRUE(advice.admissible) << advice.reason;
    EXPECT_TRUE(advice.pairing_stable);
    EXPECT_NEAR(advice.radius_of_convergence.value_or(0), 8.35, 0.005);
    EXPECT_NEAR(advice.lattice_error.value_or(0), -3.0e-3, 5e-5);
    EXPECT_EQ(advice.neighbors, 68);  // Gauss's 81 within radius 5, less 12 on it and the centre
    const double least = advice.min_h_ratio.value_or(1);
    EXPECT_LE(std::abs(lattice_error(table, least)), 0.01);
    EXPECT_GT(std::abs(lattice_error(table, least - 0.01)), 0.01);
  }
}

// A sum over the lattice itself, of a wave: at the advised length it errs by twice the integral's
// error or by none, as the two errors add or cancel.
TEST(Advice, FindsTheWaveAtWhichAStrainedLatticeLosesTheOrder) {
  const FilterTable table = make_table("rational:9", 1, 1);
  const double h = 2.5;
  const double k = 2 * std::numbers::pi / advise(table).remeshed_wavelength.value_or(1);
  const auto [w_hat, phi_hat] = transform(table, k * h);
  double worst = 0;
  for (const double spacing : {0.95, 1.05}) {
    double filter = 1;
    double gradient = 0;
    double of_line = 0;
    for (int j = 1; j * spacing < 2 * h; ++j) {
      const double x = j * spacing;
      const double slope = filters::interpolate(table.q, table.dphi_dq, x / h);
      filter +=
          2 * spacing / h * filters::interpolate(table.q, table.w, x / h) * (std::cos(k * x) - 1);
      gradient += slope * std::sin(k * x);
      of_line += slope * k * x;
    }
    worst = std::max(worst, std::abs(filter * gradient / of_line - w_hat * phi_hat));
  }
  EXPECT_NEAR(worst / (1 - w_hat * phi_hat), 1, 0.15);
}

// In 1D the splines' transforms are sinc⁴(k/2) and sinc⁵(k/2).
TEST(Advice, TellsTouchingZeroFromCrossingIt) {
  constexpr double two_pi = 2 * std::numbers::pi;
  const Advice cubic = advise("cubic-spline", 1, 0);
  EXPECT_TRUE(cubic.pairing_stable);
  EXPECT_NEAR(cubic.radius_of_convergence.value_or(0), two_pi, 1e-5);
  const Advice quartic = advise("quartic-spline", 1, 0);
  EXPECT_FALSE(quartic.pairing_stable);
  EXPECT_NEAR(quartic.negative_from.value_or(0), two_pi, 1e-5);
  EXPECT_NEAR(quartic.lowest_phi_hat.value_or(0), std::pow(-0.2172336282, 5), 1e-9);
  EXPECT_FALSE(advise(make_table("quartic-spline", 1, 0)).pairing_stable);
}

TEST(Advice, OnTheGaussianFollowsItsClosedForm) {
  const Advice advice = advise("gaussian", 1, 0);
  EXPECT_TRUE(advice.pairing_stable);
  EXPECT_NEAR(advice.bandwidth.value_or(0), std::sqrt(-2 * std::log(0.99)), 1e-6);
  EXPECT_TRUE(std::isinf(advice.radius_of_convergence.value_or(0)));
}

TEST(Advice, GivesTheReasonForAnInadmissiblePair) {
  const Advice rough = advise("wendland-c6", 2, 3);
  EXPECT_FALSE(rough.admissible);
  EXPECT_THAT(rough.reason, HasSubstr("too rough for order 3"));
  EXPECT_FALSE(rough.lattice_error);
  FilterTable table = make_table("wendland-c6", 1, 1);
  table.order = 2;
  EXPECT_THAT(advise(table).reason, HasSubstr("not of order 2"));
  table.dim = 3;
  EXPECT_THAT(advise(table).reason, HasSubstr("w integrates to"));
  EXPECT_THAT([] { advise("gaussian", 1, 0, {.tolerance = 0}); }, test::refuses("tolerance"));
}

TEST(Warnings, SpareTheDefaultsAndNameWhatToChange) {
  for (int dim = 1; dim <= 3; ++dim) {
    EXPECT_THAT(run_warnings(make_table("wendland-c2", dim, 0), GradientKernel::w, 1.5),
                ElementsAre());
    EXPECT_THAT(run_warnings(make_table("wendland-c6", dim, 1), GradientKernel::phi, 2.5),
                ElementsAre());
  }
  const FilterTable sharp = make_table("wendland-c6", 2, 1);
  EXPECT_THAT(run_warnings(sharp, GradientKernel::phi, 1.5),
              ElementsAre(HasSubstr("set method.h_ratio")));
  EXPECT_THAT(run_warnings(sharp, GradientKernel::w, 1.5), ElementsAre());
  EXPECT_THAT(run_warnings(make_table("cubic-spline", 2, 0), GradientKernel::w, 2),
              ElementsAre(HasSubstr("may pair")));
}

}  // namespace
}  // namespace sphi::spectral
