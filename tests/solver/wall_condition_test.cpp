#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

using std::numbers::pi;

TEST(WallCondition, KeepsTheOrderOfSphiConsistentInADisc) {
  for (const Overrides& wall : {Overrides{}, Overrides{"wall.slip=true", "constants.k=2"}}) {
    const Overrides run = wall + Overrides{"time.end=0.1"};
    const double coarse = velocity_error("disc-forced", run + Overrides{"constants.N=16"});
    const double fine = velocity_error("disc-forced", run + Overrides{"constants.N=32"});
    EXPECT_GT(std::log2(coarse / fine), 3.7) << coarse << " " << fine;
  }
}

TEST(WallCondition, SuppliesTheCentripetalForceInATiltedPipeIn3D) {
  // A rigid turn about the axis (1, 0, 1)/√2 of a closed can, with free slip.
  const std::string u = "velocity = ['-y/sqrt(2)', '(x - z)/sqrt(2)', 'y/sqrt(2)']\n";
  const std::string text =
      "[domain]\nmin = [-1.3, -1.3, -1.3]\nmax = [1.3, 1.3, 1.3]\nspacing = 0.16\n"
      "[fluid]\nsound_speed = 10\n[time]\nend = 0.4\n[[wall]]\nsolid = 'outside'\nslip = true\n"
      "from = [-0.5, 0, -0.5]\nto = [0.5, 0, 0.5]\nradius = 1\n[[block]]\n" +
      u + "pressure = '100/7*((1 + 3*(y^2 + (x - z)^2/2 - 0.5)/100)^(7/6) - 1)'\n[exact]\n" + u;
  const auto values = final_values(Case::parse(text, {"method.scheme=sphi-consistent"}));
  EXPECT_LT(values.at("velocity_error"), 1e-3);
}

TEST(WallCondition, DoesNotAmplifyShortSoundWaves) {
  // Waves of 6 Δx between two walls, in a shear flow that keeps the wide fits trusted. Nothing
  // diffuses them, and they cross the channel a hundred times.
  const Case source = Case::load(
      "poiseuille", {"method.scheme=sphi-consistent", "method.diffusion=0", "constants.N=18",
                     "constants.nu=0", "wall.slip=true", "method.shifting=0", "time.end=10",
                     "block.velocity=['0.1*y', '1e-6*sin(6*pi*y)']"});
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  for (const Point& u : engine.snapshot().velocity) ASSERT_LT(std::abs(u[1]), 1e-6);
}

TEST(WallCondition, LetsNoHeatThrough) {
  // At a constant pressure ρ diffuses with α = δ h c_0/(γ − 1). Between adiabatic walls the first
  // cosine of a linear ρ then decays as exp(−α π² t). The shear keeps the wide fits trusted.
  // The damping of `sphi` would add 4% to that decay.
  for (const Overrides& method : {Overrides{"method.scheme=sphi", "method.damping=0"},
                                  Overrides{"method.scheme=sphi-consistent"}}) {
    const Case source = Case::load(
        "poiseuille", method + Overrides{"constants.N=20", "constants.nu=0", "wall.slip=true",
                                         "block.velocity=['0.1*y', 0]",
                                         "block.density=1 + 0.01*(0.5 - y)", "time.end=5"});
    Engine engine(set_up(source, table_of(source)));
    run_to_end(engine);
    const Snapshot end = engine.snapshot();
    double cosine = 0;
    for (std::size_t i = 0; i < end.id.size(); ++i) {
      cosine += 2 * (end.mass[i] - end.mass[i] / end.density[i]) / (12.0 / 20) *
                std::cos(pi * end.position[i][1]);
    }
    const double alpha = 0.1 * engine.filters().h * 10 / 6;
    EXPECT_NEAR(cosine / (0.04 / (pi * pi) * std::exp(-alpha * pi * pi * 5)), 1, 0.03) << method[0];
  }
}

TEST(WallCondition, GivesTheStressFormItsParabola) {
  for (const char* scheme : every_scheme) {
    EXPECT_LT(velocity_error("poiseuille", {scheme, "method.viscous_term=stress", "constants.N=20",
                                            "time.end=6"}),
              1e-2)
        << scheme;
  }
}

TEST(WallCondition, KeepsWaterStillAroundACylinderThatTouchesTheFloor) {
  for (const char* scheme : every_scheme) {
    const Case source = Case::parse(
        "[domain]\nmin = [0, 0]\nmax = [1, 1.2]\nspacing = 0.04\n[fluid]\nsound_speed = 10\n"
        "body_force = [0, -1]\n[[wall]]\nsolid = 'outside'\n[[wall]]\ncenter = [0.5, 0.3]\n"
        "radius = 0.3\n[[block]]\nmax = [1, 1]\nhydrostatic = true\n[time]\nend = 1",
        {scheme});
    Engine engine(set_up(source, table_of(source)));
    run_to_end(engine);
    EXPECT_EQ(engine.state().wall_contacts, 0) << scheme;
    for (const Point& u : engine.snapshot().velocity) ASSERT_LT(norm(u), 0.02) << scheme;
  }
}

TEST(TimeStep, LetsNoLoneParticleGainSpeedFromAWall) {
  for (const char* scheme : every_scheme) {
    const Case source = Case::parse(
        "[domain]\nmin = [0, 0]\nmax = [0.216, 0.216]\nspacing = 0.018\n"
        "[fluid]\ndensity = 1000\nsound_speed = 25\n[[wall]]\nsolid = 'outside'\nslip = true\n"
        "[[block]]\nmin = [0.09, 0.09]\nmax = [0.108, 0.108]\nvelocity = [12, 7]\n[time]\nend = "
        "0.05",
        {scheme});
    Engine engine(set_up(source, table_of(source)));
    while (engine.state().time < 0.05) {
      engine.step(0.05);
      ASSERT_LE(norm(engine.state().particles.fields.u(0)), std::hypot(12, 7) * (1 + 1e-9))
          << scheme;
    }
    EXPECT_EQ(engine.state().wall_contacts, 0) << scheme;
  }
}

TEST(TimeStep, CountsThePlainSphAtAFreeSurface) {
  // A wide filter has a long step of its own, but the viscous term of the surface is narrow.
  const Case source = Case::parse(
      "[domain]\nmin = [0, 0]\nmax = [1, 1]\nspacing = 0.05\n[fluid]\nsound_speed = 1\n"
      "viscosity = 1\n[method]\nh_ratio = 5\norder = 0\n[[block]]\nmin = [0.3, 0.3]\n"
      "max = [0.7, 0.7]\nvelocity = ['1e-3*sin(20*pi*x)', 0]\n[time]\nend = 0.05");
  EXPECT_LT(final_values(source).at("max_speed"), 1e-3);
}

}  // namespace
}  // namespace sphi::solver
