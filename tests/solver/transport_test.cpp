#include <fmt/ranges.h>

#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

/// The shear flow u = sin(2πy), with a checkerboard v = ±10⁻⁴ that no filter lets through.
/// `share(y)` is the part of v that a particle is expected not to move with.
void expect_withheld(const Overrides& overrides, const std::function<double(double)>& share) {
  SCOPED_TRACE(fmt::format("{}", fmt::join(overrides, " ")));
  Evaluation lattice(
      periodic_box(2, 64,
                   Overrides{"method.kernel=gaussian", "method.h_ratio=2", "method.shifting=0",
                             "block.velocity=['sin(2*pi*y)', '1e-4*sin(64*pi*x)*sin(64*pi*y)']"} +
                       overrides,
                   1));
  const Fields rates = lattice.rates();
  const Fields& fields = lattice.particles.fields;
  for (std::size_t i = 0; i < rates.size(); ++i) {
    ASSERT_NEAR(rates.x(i)[0], fields.u(i)[0], 1e-3);
    ASSERT_NEAR(1 - rates.x(i)[1] / fields.u(i)[1], share(fields.x(i)[1]), 2e-3);
  }
}

TEST(Transport, WithholdsAllNoiseFromAnInviscidFlow) {
  expect_withheld({}, [](double) { return 1.0; });
}

TEST(Transport, WithholdsOnlyWhatViscosityCannotStopFromGrowing) {
  // In 2D, λ = 2π ν φ(0), and the Gaussian has φ_1(0) = 3/(π h²). The strain is half the shear.
  const double decay = 6 * 3e-4 * 32 * 32;
  expect_withheld({"fluid.viscosity=3e-4"}, [&](double y) {
    return std::max(0.0, 1 - decay / std::abs(two_pi * std::cos(two_pi * y) / 2));
  });
}

TEST(Transport, IsThePapersOnRequestAndInTheOtherSchemes) {
  for (const Overrides& method :
       {Overrides{"method.transport=particle"}, Overrides{"method.gradient=symmetric"},
        Overrides{"method.scheme=sph", "method.transport=blended"}}) {
    expect_withheld(method, [](double) { return 0.0; });
  }
}

TEST(Transport, KeepsAnInviscidFlowWeaklyCompressible) {
  // Ma² = 0.01 bounds the change of density.
  const auto values =
      final_values(Case::load("taylor-green-forced", {"constants.Re=1e6", "constants.N=20",
                                                      "time.end=4", "method.diffusion=0.1"}));
  EXPECT_LT(std::abs(values.at("mean_density") - 1) + values.at("volume_restored"), 0.01);
}

}  // namespace
}  // namespace sphi::solver
