#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

/// Rows along x, each shifted by half a spacing against the last.
constexpr double row_shift = 0.5;

/// ε_xx of M = m (I + ε), from a plain sum over that lattice.
double lattice_anisotropy(const Profile& phi_slope, int dim, double spacing) {
  double xx = 0;
  double trace = 0;
  for (int k = dim == 3 ? -9 : 0; k <= (dim == 3 ? 9 : 0); ++k) {
    for (int j = -9; j <= 9; ++j) {
      for (int i = -14; i <= 14; ++i) {
        const Point x = spacing * Point{i + row_shift * j, 1.0 * j, 1.0 * k};
        xx += x[0] * x[0] * phi_slope(norm(x));
        trace += dot(x, x) * phi_slope(norm(x));
      }
    }
  }
  return dim * xx / trace - 1;
}

TEST(Anisotropy, LeavesTheViscousTermAnErrorOfSecondOrder) {
  constexpr int particles = 400;
  constexpr double k = 2 * std::numbers::pi;
  for (const int dim : {2, 3}) {
    Evaluation lattice(periodic_box(
        dim, particles, {"method.h_ratio=1.6", "method.shifting=0", "fluid.viscosity=1"}, 0.02));
    Fields& fields = lattice.particles.fields;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const Point x = fields.x(i) + Point{row_shift * fields.x(i)[1], 0, 0};
      fields.set_x(i, x);
      fields.set_u(i, {0, std::sin(k * x[0]), 0});
    }
    const double epsilon = std::abs(lattice_anisotropy(
        lattice.right_hand_side.workspace().filters.phi_slope, dim, 1.0 / particles));
    ASSERT_GT(epsilon, 1e-3);

    // Without the correction, ∇²v = −k² v would be off by ε.
    const Fields rates = lattice.rates();
    for (std::size_t i = 0; i < fields.size(); ++i) {
      ASSERT_NEAR(rates.u(i)[1] / (-k * k), fields.u(i)[1], epsilon / 4) << dim << "D";
    }
  }
}

}  // namespace
}  // namespace sphi::solver
