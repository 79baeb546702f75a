// Water with a free surface that meets a wall, runs along it and leaves it. Lengths are spacings.
#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

using std::numbers::pi;

/// A ";" ends a line.
Case lattice_case(std::string text, const Overrides& overrides) {
  std::ranges::replace(text, ';', '\n');
  return Case::parse("[domain]\nspacing = 1\n" + text, overrides);
}

/// The mean of the first wall's force, from `start` to the end.
Point mean_force(Engine& engine, double start) {
  while (engine.state().time < start) engine.step(start);
  const double end = engine.settings().end_time;
  Point impulse{};
  while (engine.state().time < end) {
    const double before = engine.state().time;
    engine.step(end);
    impulse = impulse + (engine.state().time - before) * engine.loads()[0].pressure.force;
  }
  return 1 / (end - start) * impulse;
}

/// The mean of u_y over the particles in a range of x.
double mean_rise(const Engine& engine, double from = -Box::far, double to = Box::far) {
  const Fields& fields = engine.state().particles.fields;
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields.x(i)[0] < from || fields.x(i)[0] > to) continue;
    sum += fields.u(i)[1];
    ++count;
  }
  return sum / count;
}

// The force is ρU²b. Each sheet is 3.5 particles thick, so the blend ends next to the wall.
// Only its steady part counts: with sph its head lifts off, as docs/free-surfaces.md says.
TEST(WallContact, AJetGivesAPlateItsMomentumAndRunsAlongIt) {
  for (const char* scheme : every_scheme) {
    const Case source = lattice_case(
        "min = [-60, -6];max = [60, 120];[fluid];sound_speed = 15;[time];end = 95;"
        "[[wall]];name = 'plate';min = [-200, -10];max = [200, 0];slip = true;"
        "[[block]];min = [-3.5, 1];max = [3.5, 116];velocity = [0, -1]",
        {scheme});
    Engine engine(set_up(source, table_of(source)));
    EXPECT_NEAR(mean_force(engine, 70)[1] / -7, 1, 0.04) << scheme;
    EXPECT_NEAR(mean_rise(engine, 17, 45), 0, 0.01) << scheme;
  }
}

// The drop is too small to build up its pressure, and gets a fifth of its momentum by contact.
TEST(WallContact, ABatTakesTheMomentumThatItGivesToADrop) {
  for (const char* scheme : every_scheme) {
    const Case source = lattice_case(
        "min = [-40, -10];max = [60, 50];[fluid];sound_speed = 15;[time];end = 20;"
        "[[wall]];name = 'post';min = [-38, 40];max = [-30, 48];"
        "[[wall]];name = 'bat';min = [-25, -6];max = [45, 0];slip = true;pivot = [0, 0];"
        "displacement = [0, 't'];[[block]];min = [8, 3];max = [12, 7]",
        {scheme});
    Engine engine(set_up(source, table_of(source)));
    Wrench impulse;
    while (engine.state().time < 20) {
      const std::vector<Load> loads = engine.loads();
      ASSERT_EQ(loads[0].pressure.force, Point{}) << scheme;
      const double dt = engine.stable_step();
      impulse = {impulse.force + dt * loads[1].pressure.force,
                 impulse.torque + dt * loads[1].pressure.torque};
      engine.step(20);
    }
    EXPECT_NEAR(impulse.force[1] / (-16 * mean_rise(engine)), 1, 0.15) << scheme;
    EXPECT_NEAR(impulse.torque[2] / impulse.force[1], 10, 0.1) << scheme;
  }
}

// A 2D section of Kleefsman's dam break, in SI units. Its surge is two particles thick at the tip.
// Finite volumes give a peak of 13.3 kPa; see docs/validation/dam-breaks.md.
TEST(WallContact, TheTipOfASurgeDoesNotOvershootByHalf) {
  for (const char* spacing : {"domain.spacing=0.018", "domain.spacing=0.02"}) {
    const Case source = lattice_case(
        "min = [0.8245, 0];max = [3.22, 1];[method];scheme = 'sph';[time];end = 0.46;"
        "[fluid];density = 1000;sound_speed = 35;body_force = [0, -9.81];"
        "[[wall]];solid = 'outside';slip = true;"
        "[[block]];min = [1.992, 0];max = [3.22, 0.55];hydrostatic = true",
        {spacing});
    Engine engine(set_up(source, table_of(source)));
    double peak = 0;
    while (engine.state().time < 0.46) {
      engine.step(0.46);
      if (engine.state().time > 0.4)
        peak = std::max(peak, engine.sample({{0.8245, 0.021, 0}})[0].p);
    }
    EXPECT_NEAR(peak / 13300, 1, 0.25) << spacing;
  }
}

TEST(WallContact, ASheetLeavesAConvexWallAlongTheTangent) {
  for (const char* scheme : every_scheme) {
    const Case source = lattice_case(
        "min = [-50, -20];max = [50, 15];[fluid];sound_speed = 12;[time];end = 30;"
        "[[wall]];inside = 'if(x > 0, sqrt(x^2 + (y + 15)^2), y + 15) < 15';"
        "slip = true;[[block]];min = [-42, 0];max = [-2, 6];velocity = [1, 0]",
        {scheme});
    Engine engine(set_up(source, table_of(source)));
    run_to_end(engine);
    EXPECT_NEAR(mean_rise(engine, 10), 0, 0.002) << scheme;
  }
}

// A wall that cannot pull does no work on water that it leaves. The fast one outruns the water,
// which then moves as if there were no wall.
TEST(WallContact, AWallThatIsSnatchedAwayDoesNotPull) {
  const std::string tank =
      "min = [0, 0];max = [50, 24];[fluid];sound_speed = 120;body_force = [0, -1];[time];end = 0.8;"
      "[[block]];max = [24, 16];hydrostatic = true;[[wall]];solid = 'outside';slip = true;";
  for (const char* scheme : every_scheme) {
    const auto free = final_values(lattice_case(tank, {scheme}));
    const auto behind_gate = [&](double speed) {
      const std::string gate = fmt::format(
          "[[wall]];min = [24, -5];max = [30, 30];slip = true;displacement = ['{}*t', 0]", speed);
      return final_values(lattice_case(tank + gate, {scheme}));
    };
    const auto fast = behind_gate(12);
    EXPECT_NEAR(fast.at("momentum_x") / free.at("momentum_x"), 1, 0.03) << scheme;
    for (const auto& values : {fast, behind_gate(3), behind_gate(1)})
      EXPECT_LT(values.at("total_energy") / free.at("total_energy"), 1.0002) << scheme;
  }
}

// Stokes's first problem: a layer loses the momentum 2ρU √(νt/π) on unit area. Where its boundary
// layer is thinner than a spacing it may lose less, but not more.
TEST(WallContact, NoSlipBrakesWaterByItsViscosityAlone) {
  for (const char* scheme : every_scheme) {
    const auto share_of_stokes = [&](double nu) {
      const Case source = lattice_case(
          "min = [0, -6];max = [12, 20];periodic = [true, false];[time];end = 60;"
          "[fluid];sound_speed = 15;body_force = [0, -0.1];[[wall]];min = [0, -10];max = [12, 0];"
          "[[block]];min = [0, 0];max = [12, 8];hydrostatic = true;velocity = [1, 0]",
          {scheme, fmt::format("fluid.viscosity={}", nu)});
      const Engine start(set_up(source, table_of(source)));
      const NamedValues sums = totals(start);
      const double lost = std::map(sums.begin(), sums.end()).at("momentum_x") -
                          final_values(source).at("momentum_x");
      return lost / 12 / (2 * std::sqrt(nu * 60 / pi));
    };
    EXPECT_NEAR(share_of_stokes(0.1), 1, 0.1) << scheme;
    for (const double nu : {1e-5, 3e-3})
      EXPECT_THAT(share_of_stokes(nu), testing::AllOf(testing::Gt(0), testing::Lt(1))) << scheme;
  }
}

// In potential flow a cylinder meets only its added mass ρπr², whatever its speed. The tank's walls
// and its surface, over three radii away, change that by a few per cent.
TEST(WallContact, ASunkenCylinderMeetsItsAddedMass) {
  for (const char* scheme : every_scheme) {
    const Case source = lattice_case(
        "min = [0, 0];max = [52, 48];[fluid];sound_speed = 70;body_force = [0, -1];[time];end = 4;"
        "[[wall]];name = 'rod';center = [25, 20];radius = 6;slip = true;"
        "displacement = ['0.1*t^2', 0];[[wall]];solid = 'outside';slip = true;"
        "[[block]];max = [52, 42];hydrostatic = true",
        {scheme});
    Engine engine(set_up(source, table_of(source)));
    EXPECT_NEAR(mean_force(engine, 2.5)[0] / (-0.2 * pi * 36), 1, 0.2) << scheme;
  }
}

// The corners lie in the band in which the scheme fades to plain SPH. √(gH) is 4.
TEST(WallContact, WaterStaysStillOverShallowCornersAndEdges) {
  for (const char* body :
       {"min = [11, 3];max = [19, 10]", "vertices = [[15, 3], [20, 7.5], [15, 12], [10, 7.5]]",
        "vertices = [[12, -1], [13.3, -1], [17.3, 13], [16, 13]]"}) {
    for (const char* scheme : every_scheme) {
      const Case source = lattice_case(
          fmt::format("min = [0, 0];max = [30, 22];[fluid];sound_speed = 40;body_force = [0, -1];"
                      "[time];end = 10;[[wall]];solid = 'outside';[[wall]];{};"
                      "[[block]];max = [30, 16];hydrostatic = true",
                      body),
          {scheme});
      EXPECT_LT(final_values(source).at("max_speed") / 4, 0.005) << scheme << body;
    }
  }
}

}  // namespace
}  // namespace sphi::solver
