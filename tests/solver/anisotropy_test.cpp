#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

/// Rows along x, each shifted by half a spacing against the last.
constexpr double row_shift = 0.5;

/// The diagonal of ε in M = m (I + ε), from a plain sum over that lattice, with each pair weighted
/// by 1 − (d + 2)/2 e·(removed e). By symmetry ε has no other entries.
Point lattice_anisotropy(const Profile& phi_slope, int dim, double spacing, const Point& removed) {
  Point moment{};
  for (int k = dim == 3 ? -9 : 0; k <= (dim == 3 ? 9 : 0); ++k) {
    for (int j = -9; j <= 9; ++j) {
      for (int i = -14; i <= 14; ++i) {
        const Point x = spacing * Point{i + row_shift * j, 1.0 * j, 1.0 * k};
        if (norm(x) == 0) continue;
        const Point squares{x[0] * x[0], x[1] * x[1], x[2] * x[2]};
        const double weight = 1 - (dim + 2) / 2.0 * dot(removed, squares) / dot(x, x);
        moment = moment + (weight * phi_slope(norm(x))) * squares;
      }
    }
  }
  return (dim / (moment[0] + moment[1] + moment[2])) * moment - Point{1, 1, 1};
}

TEST(Anisotropy, OfTheViscousTermShrinksAsAPlainSumPredicts) {
  constexpr int particles = 2000;
  constexpr double k = 2 * std::numbers::pi;
  for (const int dim : {2, 3}) {
    Evaluation lattice(periodic_box(
        dim, particles, {"method.h_ratio=1.6", "method.shifting=0", "fluid.viscosity=1"}, 0.004));
    Fields& fields = lattice.particles.fields;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const Point x = fields.x(i) + Point{row_shift * fields.x(i)[1], 0, 0};
      fields.set_x(i, x);
      fields.set_u(i, {0, std::sin(k * x[0]), 0});
    }
    const Profile& phi_slope = lattice.right_hand_side.discretization().filters.phi_slope;
    const Point before = lattice_anisotropy(phi_slope, dim, 1.0 / particles, {});
    const Point after = lattice_anisotropy(phi_slope, dim, 1.0 / particles, before);
    // Some is left, since the weights take the fourth moments for isotropic.
    EXPECT_LT(std::abs(after[0]), std::abs(before[0])) << dim << "D";

    // The sums give ∇²v = −k² v (1 + ε_xx).
    const Fields rates = lattice.rates();
    for (std::size_t i = 0; i < fields.size(); ++i) {
      ASSERT_NEAR(rates.u(i)[1] / (-k * k), fields.u(i)[1] * (1 + after[0]),
                  std::abs(before[0]) / 100)
          << dim << "D";
    }
  }
}

}  // namespace
}  // namespace sphi::solver
