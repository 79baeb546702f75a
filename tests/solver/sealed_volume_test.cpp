#include "tests/solver/wall_cases.hpp"

namespace sphi::solver {
namespace {

struct Means {
  double density, pressure, restored, range_of_densities;
};

Means means_at_end(const Case& source) {
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  const Snapshot end = engine.snapshot();
  const auto mean = [](const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  };
  const auto [least, most] = std::ranges::minmax(end.density);
  return {mean(end.density), mean(end.pressure), engine.state().volume_errors.restored,
          most / least - 1};
}

// The mass and the vessel are fixed, and the model has no viscous heating. The bound is twice the
// tolerance of docs/closures.md at Mach 0.1, since these means are not weighted with the volume.
TEST(SealedVolume, HoldsTheMeansInADrivenCavity) {
  for (const char* scheme : every_scheme) {
    const Means end = means_at_end(Case::load(
        "lid-driven-cavity", {scheme, "constants.N=12", "constants.Re=1000", "time.end=8"}));
    const double bound = 2 * (std::pow(end.range_of_densities, 2) + 0.1 * 0.1 / 100);
    EXPECT_NEAR(end.density, 1, bound) << scheme;
    EXPECT_NEAR(end.pressure / 100, 0, bound) << scheme;
    EXPECT_GT(end.restored, bound) << "it would pass uncorrected, with " << scheme;
  }
}

TEST(SealedVolume, HoldsThemInUnresolvedVorticesAndAroundARotor) {
  const Case vortices = Case::load(
      "taylor-green", {"method.scheme=sph", "constants.N=12", "constants.Re=1e4", "time.end=3"});
  const Case rotor = walled_case(
      2,
      "[[block]];[[wall]];solid = 'outside';center = [0, 0];radius = 0.55;[[wall]];"
      "vertices = [[-0.1, -0.15], [0.35, 0], [-0.15, 0.15]];angle = '2*t - 1 + exp(-2*t)'",
      {"fluid.viscosity=0.002", "time.end=3"});
  for (const Case& source : {vortices, rotor}) {
    const Means end = means_at_end(source);
    EXPECT_NEAR(end.density, 1, 1e-3);
    EXPECT_GT(end.restored, 3e-3);
  }
}

TEST(SealedVolume, LeavesAResolvedFlowToItsScheme) {
  const Case source = Case::load(
      "taylor-green-forced", {"method.scheme=sphi-consistent", "constants.N=32", "time.end=0.1"});
  EXPECT_EQ(means_at_end(source).restored, 0);
}

// Each takes 0.4% of the volume. The piston is dry behind, and the membrane only has a velocity.
TEST(SealedVolume, LetsAWallCompressTheFluid) {
  for (const char* drive : {"displacement = ['0.004*(t - sin(2*pi*t)/(2*pi))', 0]",
                            "velocity = ['0.004*(1 - cos(2*pi*t))', 0]"}) {
    const Case source = walled_case(
        2,
        fmt::format("[[block]];min = [-0.4, -0.2];[[wall]];min = [-0.55, -0.3];max = [-0.4, 0.3];"
                    "slip = true;{};[[wall]];solid = 'outside';slip = true",
                    drive),
        {"method.scheme=sphi-consistent", "domain.min=[-0.9, -0.2]", "domain.max=[0.6, 0.2]",
         "time.end=1"});
    EXPECT_NEAR(means_at_end(source).pressure / settings_of(source).fluid.pressure_at(1 / 0.996), 1,
                0.03)
        << drive;
  }
}

TEST(SealedVolume, LetsAnInflowCompressTheFluid) {
  const Case source =
      walled_case(2,
                  "[[block]];[[wall]];solid = 'outside';slip = true;[[opening]];side = 'x-';"
                  "velocity = ['0.0048*(1 - cos(2*pi*t))', 0]",
                  {"domain.min=[-0.6, -0.2]", "domain.max=[0.6, 0.2]", "time.end=1"});
  EXPECT_NEAR(means_at_end(source).density - 1, 0.004, 4e-4);
}

TEST(SealedVolume, LetsASourceChangeTheMeans) {
  EXPECT_NEAR(means_at_end(periodic_box(1, 20, {"source.pressure=2"})).pressure, 2, 1e-9);
  EXPECT_NEAR(means_at_end(periodic_box(1, 20, {"source.density=0.01"})).density, 1.01, 1e-9);
}

// `sph` diffuses this ρ away, and the error of that is none of the pressure's.
TEST(SealedVolume, KeepsThePressureOfAFluidOfUnevenDensity) {
  const Case source = Case::load(
      "taylor-green",
      {"method.scheme=sph", "constants.N=20", "time.end=3", "block.density=1 + 0.3*sin(2*pi*y)"});
  EXPECT_NEAR(means_at_end(source).pressure, 0, 0.1);
}

}  // namespace
}  // namespace sphi::solver
