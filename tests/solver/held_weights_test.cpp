// With a free surface, a scheme keeps its weights through a step. Far from the air, those must give
// the rates of a closed flow, whose sums find each weight anew.
#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

/// In a periodic box, of a wave of pressure and density, or of a faint one of velocity. The jitter
/// is too small for the terms that act on uneven packing.
Fields rates_of_wave(int dim, const Overrides& method, bool moving) {
  Evaluation wave(periodic_box(dim, dim == 3 ? 11 : 23,
                               method + Overrides{"block.jitter=0.005", "method.shifting=0"}));
  Fields& fields = wave.particles.fields;
  const Fluid& fluid = settings_of(wave.source).fluid;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const double f = std::sin(2 * std::numbers::pi * dot(fields.x(i), {1, 2, 1}));
    fields.set_u(i, (moving ? 1e-7 * f : 0) * Point{1, 0.3, 0.6});
    fields.p(i) = moving ? 0 : 0.1 * f;
    fields.rho(i) = fluid.density_at(fields.p(i));
  }
  return wave.rates();
}

/// The largest difference in a column, over that column's largest value.
double difference(const Fields& held, const Fields& anew, std::size_t column) {
  double size = 0;
  double worst = 0;
  for (std::size_t i = 0; i < anew.size(); ++i) {
    size = std::max(size, std::abs(anew.row(i)[column]));
    worst = std::max(worst, std::abs(held.row(i)[column] - anew.row(i)[column]));
  }
  return worst / size;
}

void expect_same_rates(int dim, const Overrides& method) {
  SCOPED_TRACE(fmt::format("{}D, {}", dim, fmt::join(method, " ")));
  const FieldColumns column(dim);
  for (const bool moving : {false, true}) {
    const Fields held = rates_of_wave(dim, method + Overrides{"method.free_surface=true"}, moving);
    const Fields anew = rates_of_wave(dim, method + Overrides{"method.free_surface=false"}, moving);
    EXPECT_LT(difference(held, anew, column.p), 1e-9) << moving;
    if (moving) continue;  // a surface brings its own viscous terms
    EXPECT_LT(difference(held, anew, column.u), 1e-9);
  }
}

TEST(HeldWeights, GiveTheRatesOfSphi) {
  for (const char* option : {"method.damping=0", "method.damping=0.3", "method.gradient=symmetric",
                             "method.volume=kernel", "fluid.viscosity=0.01"}) {
    for (const int dim : {1, 2})
      expect_same_rates(dim, {"method.scheme=sphi", "method.damping=0.1", option});
  }
}

TEST(HeldWeights, GiveTheRatesOfSphiConsistent) {
  for (const Simd simd : available_simd()) {
    for (const auto& [dim, order] : {std::pair{1, 1}, {2, 0}, {2, 1}, {2, 2}, {3, 1}}) {
      expect_same_rates(dim,
                        {"method.scheme=sphi-consistent", fmt::format("method.order={}", order),
                         fmt::format("method.simd={}", vector_code(simd).name)});
    }
  }
}

}  // namespace
}  // namespace sphi::solver
