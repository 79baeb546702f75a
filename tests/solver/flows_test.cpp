#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

TEST(Flows, TaylorGreenMeetsItsTarget) { EXPECT_LE(velocity_error("taylor-green"), 4e-3); }

/// From the phase of the velocity after the wave has crossed the box once.
double sound_speed_error(const Overrides& overrides) {
  const Case source = Case::load("sound-wave", overrides);
  Simulation simulation(source, table_of(source));
  simulation.advance_to(1);
  const Snapshot end = simulation.snapshot();
  double sine = 0;
  double cosine = 0;
  for (std::size_t i = 0; i < end.id.size(); ++i) {
    sine += end.velocity[i][0] * std::sin(2 * std::numbers::pi * end.position[i][0]);
    cosine += end.velocity[i][0] * std::cos(2 * std::numbers::pi * end.position[i][0]);
  }
  return std::abs(std::atan2(cosine, sine)) / (2 * std::numbers::pi);
}

TEST(Flows, SoundTravelsAtItsSpeed) {
  EXPECT_LE(sound_speed_error({}), 2e-4);
  // SPH is slow by 1 − ŵ ≈ σ² k² h²/2. The 1D Wendland C6 has σ² = 8/39.
  const double kh = 2 * std::numbers::pi * 2.5 / 64;
  EXPECT_NEAR(
      sound_speed_error({"method.scheme=sph", "method.kernel=wendland-c6", "method.h_ratio=2.5"}),
      8.0 / 39 * kh * kh / 2, 2e-4);
}

TEST(Flows, DiffusionDampsSoundAtTheRateOfDeltaSph) {
  // The amplitude falls as exp(−δ h c_0 k² t/2), and the energy twice as fast.
  for (const char* scheme : {"method.scheme=sph", "method.scheme=sphi"}) {
    const auto values = final_values(
        Case::load("sound-wave", {scheme, "method.h_ratio=2.5", "method.diffusion=0.1"}));
    const double rate = 0.1 * (2.5 / 64) * 4 * std::numbers::pi * std::numbers::pi;
    EXPECT_NEAR(-std::log(values.at("kinetic_energy") / (1e-16 / 4)), rate, 0.03 * rate) << scheme;
  }
}

TEST(Flows, AbcFlowConvergesIn3D) {
  // At Mach 0.005, so that the incompressible solution holds to 1e-5.
  const Overrides slow{"constants.A=0.02", "block.jitter=0", "time.end=0.5"};
  const double coarse = velocity_error("abc-flow", slow + Overrides{"constants.N=10"});
  const double fine = velocity_error("abc-flow", slow + Overrides{"constants.N=20"});
  EXPECT_GT(std::log2(coarse / fine), 2) << coarse << " " << fine;
}

TEST(Flows, BodyForceVariesInTime) {
  // RK4 integrates a cubic exactly.
  const auto values = final_values(periodic_box(
      1, 12, {"fluid.body_force=['4*t^3']", "exact.velocity=['t^4']", "time.end=0.7"}));
  EXPECT_LT(values.at("velocity_error"), 1e-12);
}

TEST(Flows, SoundInACompressedFluidHasTheSpeedOfTaitsCurve) {
  // With ρ = 1.1 ρ_0, c = c_0 1.1³. A standing wave's velocity is then cos(k c t) of its start.
  for (const char* scheme : every_scheme) {
    const Case source = periodic_box(
        1, 200,
        {scheme, "block.pressure='100/7*(1.1^7 - 1)'", "block.velocity=['1e-6*sin(2*pi*x)']",
         "method.diffusion=0", "time.end=0.02"});
    const double left = std::sqrt(final_values(source).at("kinetic_energy") / (1.1e-12 / 4));
    EXPECT_NEAR(left, -std::cos(2 * std::numbers::pi * 13.31 * 0.02), 1e-3) << scheme;
  }
}

TEST(Flows, AnEvolvedPressureFollowsTaitsCurve) {
  // A density of its own keeps sph from being put on the curve, so each scheme integrates p.
  for (const char* scheme : every_scheme) {
    const Case source = periodic_box(
        1, 100,
        {scheme, "block.density=1", "block.velocity=['0.3*sin(2*pi*x)']", "method.diffusion=0"});
    Simulation simulation(source, table_of(source));
    simulation.advance_to(0.025);
    const Snapshot end = simulation.snapshot();
    EXPECT_GT(std::ranges::max(end.pressure), 2.9);  // ρ c u; γ = 6 would move p by 0.05
    for (std::size_t i = 0; i < end.id.size(); ++i) {
      ASSERT_NEAR(end.pressure[i], 100.0 / 7 * (std::pow(end.density[i], 7) - 1), 1e-4) << scheme;
    }
  }
}

TEST(ArtificialViscosity, AddsToTheFluidsOwnAndLeavesItAsGiven) {
  // α = 0.4 amounts to ν = α h c_0/8. A shear wave's energy falls as exp(−2 ν k² t).
  for (const char* scheme : every_scheme) {
    const Case source =
        periodic_box(2, 40,
                     {scheme, "method.artificial_viscosity=0.4", "fluid.viscosity=0.01",
                      "block.velocity=[0, '1e-3*sin(2*pi*x)']", "time.end=0.1"},
                     0.25);
    EXPECT_EQ(set_up(source, table_of(source)).settings.fluid.viscosity, 0.01);
    const double nu = 0.01 + 0.4 * settings_of(source).method.h_ratio / 40 * 10 / 8;
    const double decay = -std::log(final_values(source).at("kinetic_energy") / (1e-6 / 16));
    EXPECT_NEAR(decay / (0.2 * 4 * std::numbers::pi * std::numbers::pi), nu, 0.02 * nu) << scheme;
  }
}

TEST(TimeStep, IsStableForStiffFiltersAndHighViscosity) {
  const Overrides small{"constants.N=20", "time.end=0.3"};
  EXPECT_LT(velocity_error("taylor-green", small + Overrides{"method.order=2"}), 0.05);
  EXPECT_LT(velocity_error("taylor-green", small + Overrides{"constants.Re=1", "time.end=0.01"}),
            0.05);
}

TEST(TimeStep, FollowsTheLargestSymbol) {
  // The Gaussian has ŵ = exp(−k²h²/4), so k ŵ peaks at √2 exp(−1/2)/h.
  const Case source =
      periodic_box(1, 100, {"method.scheme=sph", "method.kernel=gaussian", "method.h_ratio=4"});
  const StepLimit limit(discretization_of(source), 1);
  const double peak = std::sqrt(2) * std::exp(-0.5) / 0.04;
  EXPECT_NEAR(limit.wavenumber(), peak, 0.1 * peak);
}

TEST(TimeStep, FindsTheEigenvalueOfDampedSound) {
  // With ν = δ h c_0, both u and p decay at 4 ν (1 − ŵ)/h², and sound turns at c_0 k ŵ.
  constexpr double c = 10;
  constexpr double h = 0.04;
  constexpr double nu = 0.2 * h * c;
  const Discretization setup = discretization_of(periodic_box(
      1, 100,
      {"method.scheme=sph", "method.kernel=gaussian", "method.h_ratio=4", "method.diffusion=0.2",
       "method.viscous_term=laplacian", fmt::format("fluid.viscosity={}", nu)}));
  const int side = LatticeModes::side(setup.method);
  double largest = 0;
  for (int waves = 1; waves <= side / 2; ++waves) {
    const double k = 2 * std::numbers::pi * waves / (side * 0.01);
    const double w = std::exp(-k * k * h * h / 4);
    largest = std::max(largest, std::hypot(c * k * w, 4 * nu * (1 - w) / (h * h)));
  }
  LatticeModes modes;
  modes.include(setup);
  EXPECT_NEAR(modes.eigenvalue, largest, 0.01 * largest);
}

}  // namespace
}  // namespace sphi::solver
