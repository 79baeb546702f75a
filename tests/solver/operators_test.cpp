#include <fmt/ranges.h>

#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

constexpr double wavenumber = 2 * std::numbers::pi;

/// The relative errors of each operator's symbol for a wave along x.
struct SymbolErrors {
  double G, D, viscous, L_p, L_rho;
};

SymbolErrors symbol_errors(int dim, int particles, double h_ratio, const Overrides& method) {
  const double h = h_ratio / particles;
  Evaluation lattice(periodic_box(dim, particles,
                                  method + Overrides{fmt::format("method.h_ratio={}", h_ratio),
                                                     "method.shifting=0", "fluid.viscosity=1"},
                                  4 * h));
  const Fields rest = lattice.particles.fields;
  // The amplitude of the rate in one column for a small sine wave in another.
  const auto response = [&](std::size_t from, double size, std::size_t to) {
    Fields& fields = lattice.particles.fields = rest;
    for (std::size_t i = 0; i < rest.size(); ++i) {
      fields.row(i)[from] += size * std::sin(wavenumber * rest.x(i)[0]);
    }
    const Fields rates = lattice.rates();
    std::array<double, 2> sin_cos{};
    for (std::size_t i = 0; i < rest.size(); ++i) {
      const double value = 2 * rates.row(i)[to] / (size * static_cast<double>(rest.size()));
      sin_cos[0] += value * std::sin(wavenumber * rest.x(i)[0]);
      sin_cos[1] += value * std::cos(wavenumber * rest.x(i)[0]);
    }
    return sin_cos;
  };
  const auto u = static_cast<std::size_t>(dim);
  const std::size_t rho = 2 * u;
  const std::size_t p = rho + 1;
  const double k2 = wavenumber * wavenumber;
  const double alpha = 0.1 * h * 10 / 6;
  return {std::abs(response(p, 1e-4, u)[1] / -wavenumber - 1),
          std::abs(response(u, 1e-4, rho)[1] / -wavenumber - 1),
          std::abs(response(u, 1e-4, u)[0] / -k2 - 1),
          std::abs(response(p, 1e-4, p)[0] / (-7 * alpha * k2) - 1),
          std::abs(response(rho, 1e-5, p)[0] / (100 * alpha * k2) - 1)};
}

void expect_orders(int dim, double h_ratio, const Overrides& method, const SymbolErrors& orders) {
  SCOPED_TRACE(fmt::format("{}D {}", dim, fmt::join(method, " ")));
  const int particles = static_cast<int>(10 * h_ratio);
  const SymbolErrors coarse = symbol_errors(dim, particles, h_ratio, method);
  const SymbolErrors fine = symbol_errors(dim, 2 * particles, h_ratio, method);
  for (const auto term : {&SymbolErrors::G, &SymbolErrors::D, &SymbolErrors::viscous,
                          &SymbolErrors::L_p, &SymbolErrors::L_rho}) {
    EXPECT_NEAR(std::log2(coarse.*term / fine.*term), orders.*term, 0.15);
  }
}

TEST(Operators, OfThePaperHaveTheOrdersOfTheirSymbols) {
  // G is of order 2 for every n, D of order 2n + 2, and L of order 4 from n = 1 on.
  for (const int n : {0, 1, 2}) {
    const double laplacian = n == 0 ? 2 : 4;
    const Overrides method{"method.gradient=symmetric", "method.kernel=rational:12",
                           fmt::format("method.order={}", n)};
    for (const int dim : {1, 2}) {
      expect_orders(dim, 6, method, {2, 2.0 * n + 2, laplacian, laplacian, laplacian});
    }
  }
  expect_orders(3, 4, {"method.gradient=symmetric", "method.kernel=rational:9"}, {2, 4, 4, 4, 4});
}

TEST(Operators, RenormalizedGradientHasTheFullOrder) {
  expect_orders(2, 6, {"method.kernel=rational:12"}, {4, 4, 4, 4, 4});
  expect_orders(1, 6, {"method.kernel=rational:12", "method.order=2"}, {6, 6, 4, 4, 4});
}

TEST(Operators, OfSphAreOfSecondOrder) {
  const Overrides method{"method.scheme=sph"};
  const SymbolErrors coarse = symbol_errors(2, 40, 4, method);
  const SymbolErrors fine = symbol_errors(2, 80, 4, method);
  EXPECT_NEAR(std::log2(coarse.G / fine.G), 2, 0.1);
  EXPECT_NEAR(std::log2(coarse.D / fine.D), 2, 0.1);
  EXPECT_NEAR(std::log2(coarse.viscous / fine.viscous), 2, 0.1);
}

TEST(Operators, StressGivesFourThirdsOfTheLaplacianForALongitudinalWave) {
  for (const char* gradient : {"method.gradient=symmetric", "method.gradient=renormalized"}) {
    EXPECT_NEAR(symbol_errors(2, 240, 4, {"method.viscous_term=stress", gradient}).viscous, 1.0 / 3,
                3e-3);
  }
}

TEST(Operators, KernelVolumeIgnoresAWrongMass) {
  // On a lattice Σ w = Σ φ = 1/Δx², so the volumes are right whatever the masses are.
  Evaluation lattice(periodic_box(2, 40,
                                  {"method.volume=kernel", "method.gradient=symmetric",
                                   "method.h_ratio=3", "block.velocity=['sin(2*pi*x)', 0]"}));
  for (double& mass : lattice.particles.mass) mass *= 2;
  const Fields rates = lattice.rates();
  for (std::size_t i = 0; i < rates.size(); ++i) {
    const double x = lattice.particles.fields.x(i)[0];
    ASSERT_NEAR(rates.rho(i), -wavenumber * std::cos(wavenumber * x), 3e-3 * wavenumber);
  }
}

TEST(Operators, SymmetricFormsConserveMomentumOnRandomParticles) {
  for (const int dim : {1, 2, 3}) {
    for (const char* scheme : {"method.scheme=sph", "method.scheme=sphi"}) {
      for (const char* term : {"method.viscous_term=laplacian", "method.viscous_term=stress"}) {
        Evaluation random(
            periodic_box(dim, 11,
                         {scheme, term, "method.gradient=symmetric", "method.shifting=0",
                          "fluid.viscosity=0.1", "block.jitter=0.5"}));
        random.scramble();
        const Fields rates = random.rates();
        Point total{};
        double size = 0;
        for (std::size_t i = 0; i < rates.size(); ++i) {
          total = total + random.particles.mass[i] * rates.u(i);
          size += random.particles.mass[i] * norm(rates.u(i));
        }
        EXPECT_LT(norm(total), 1e-14 * size) << dim << scheme << term;
      }
    }
  }
}

TEST(Shifting, PushesACrowdedParticleBackAndKeepsItsLimit) {
  Evaluation lattice(periodic_box(2, 20, {"method.shifting=100"}));
  Fields& fields = lattice.particles.fields;
  fields.set_x(0, fields.x(0) + Point{0.3 / 20, 0, 0});
  const Point shift = lattice.rates().x(0);
  EXPECT_NEAR(shift[0], -0.5, 1e-14);  // U/2 = c_0/20
  EXPECT_NEAR(shift[1], 0, 1e-12);
}

}  // namespace
}  // namespace sphi::solver
