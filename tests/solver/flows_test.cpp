#include <sphi/solver/threads.hpp>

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

TEST(Flows, SphPressureIsTaits) {
  const Case source = Case::load("taylor-green", {"method.scheme=sph", "constants.N=16"});
  Simulation simulation(source, table_of(source));
  simulation.advance_to(0.1);
  const Snapshot end = simulation.snapshot();
  for (std::size_t i = 0; i < end.id.size(); ++i) {
    ASSERT_NEAR(end.pressure[i], 100.0 / 7 * (std::pow(end.density[i], 7) - 1), 1e-12);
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
  const StepLimit limit(settings_of(source), filters_for(settings_of(source), table_of(source)));
  const double peak = std::sqrt(2) * std::exp(-0.5) / 0.04;
  EXPECT_NEAR(limit.wavenumber(), peak, 0.1 * peak);
}

TEST(Threads, DoNotChangeABit) {
  for (const char* scheme : {"method.scheme=sph", "method.scheme=sphi"}) {
    const Case source = Case::load("taylor-green", {scheme, "time.end=0.02"});
    const auto table = table_of(source);
    std::vector<std::vector<double>> results;
    for (const int count : {1, 2, 3}) {
      set_threads(count);
      Engine engine(source, table);
      run_to_end(engine);
      const auto values = engine.state().particles.fields.values();
      results.emplace_back(values.begin(), values.end());
    }
    set_threads(1);
    EXPECT_TRUE(results[0] == results[1] && results[0] == results[2]) << scheme;
  }
}

}  // namespace
}  // namespace sphi::solver
