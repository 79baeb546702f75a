#include "solver/run/forces.hpp"
#include "solver/run/probes.hpp"
#include "tests/solver/wall_cases.hpp"

namespace sphi::solver {
namespace {

using std::numbers::pi;

std::map<std::string, double> forces_at_end(const Case& source) {
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  const NamedValues values = force_values(engine);
  return {values.begin(), values.end()};
}

Snapshot snapshot_at_end(const Case& source) {
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  EXPECT_EQ(engine.state().wall_contacts + engine.state().lost_particles, 0);
  return engine.snapshot();
}

/// The largest difference of two runs' velocities, if the second is carried along at `drift`.
double largest_difference(const Snapshot& plain, const Snapshot& carried, const Point& drift) {
  double largest = 0;
  for (std::size_t i = 0; i < plain.id.size(); ++i) {
    largest = std::max(largest, norm(carried.velocity.at(i) - drift - plain.velocity[i]));
  }
  return largest;
}

Pose pose_of(const std::string& keys, double time) {
  const Case source = walled_case(3, "[[block]];[[wall]];solid = 'outside';" + keys);
  return Motion(settings_of(source).walls[0], settings_of(source)).at(time);
}

TEST(Motion, HasTheDerivativesOfItsFormulas) {
  const Pose pose = pose_of(
      "displacement = ['sin(2*t)', 't^3', 0];angle = 'pi/2*t^2';axis = [2, 0, 0];pivot = [0, 1, 0]",
      1);
  EXPECT_LT(norm(pose.velocity - Point{2 * std::cos(2), 3, 0}), 1e-14);
  const Point x = pose.forward({0, 2, 0});
  EXPECT_LT(norm(x - Point{std::sin(2), 2, 1}), 1e-14);
  EXPECT_LT(norm(pose.acceleration_at(x) - Point{-4 * std::sin(2), 6 - pi, -pi * pi}), 1e-13);
}

TEST(Motion, OfAnUnevenTableFollowsTheCurveThatItSamples) {
  std::string rows = "time,y,angle\n";
  for (int k = 0; k <= 40; ++k) {
    const double t = (k + 0.3 * std::sin(k)) / 40;
    rows += fmt::format("{},{},{}\n", t, 3 * t * t, std::sin(2 * t));
  }
  const test::Scratch scratch;
  const std::string keys = "motion = '" + scratch.write("m.csv", rows).string() + "'";
  EXPECT_NEAR(pose_of(keys, 0).acceleration[1], 6, 1e-9);
  EXPECT_NEAR(pose_of(keys, 0.41).spin[2], 2 * std::cos(0.82), 1e-5);
  EXPECT_NEAR(pose_of(keys, 0.41).spin_rate[2], -4 * std::sin(0.82), 2e-3);
}

TEST(Motion, ThatCannotWorkIsRefused) {
  const test::Scratch scratch;
  const auto table = [&](const std::string& rows) {
    return "motion = '" + scratch.write("m.csv", rows).string() + "'";
  };
  const auto refused = [](const std::string& keys, const char* cause) {
    EXPECT_THAT(
        [&] { final_values(walled_case(2, "[[block]];[[wall]];solid = 'outside';" + keys)); },
        test::refuses(cause));
  };
  refused("displacement = ['x*t', 0]", "t alone");
  refused("angle = 'cos(t)'", "0 at t = 0");
  refused("displacement = ['sqrt(t)', 0]", "not finite");
  refused("displacement = ['0.1*(t > 0.01)', 0]", "jumps");
  refused(table("time,x\n0,0\n0.1,0\n"), "cover the run");
  refused(table("time,x\n0,0\n0,0\n1,0\n"), "must rise");
  refused(table("time,z\n0,0\n1,1\n"), "cannot move in z");
}

// The tank leaves the domain, and has a thin wall in it. The wide fits guard against round-off with
// a floor of 1e-11 |u|², which is all that tells the two frames apart.
TEST(MovingWalls, AtOneVelocityWithTheirFluidChangeNothing) {
  const auto flow = [](const char* scheme, double U, double V) {
    const std::string motion = fmt::format("displacement = ['{}*t', '{}*t'];", U, V);
    return snapshot_at_end(walled_case(
        2,
        "[[wall]];solid = 'outside';" + motion + "[[wall]];min = [0, -0.6];max = [0.05, 0];" +
            motion +
            fmt::format("[[block]];velocity = ['{} + 0.1*cos(pi*x/1.2)*sin(pi*y/0.6)', {}]", U, V),
        {scheme, "fluid.viscosity=0.01", "time.end=0.05"}));
  };
  for (const char* scheme : every_scheme) {
    EXPECT_LT(largest_difference(flow(scheme, 0, 0), flow(scheme, 7, -3), {7, -3, 0}), 1e-5)
        << scheme;
    EXPECT_LT(largest_difference(flow(scheme, 0, 0), flow(scheme, 0.07, -0.03), {0.07, -0.03, 0}),
              1e-9)
        << scheme;
  }
}

TEST(MovingWalls, ThatAccelerateActAsABodyForce) {
  const std::string bodies =
      "[[block]];pressure = '-2*x';[[wall]];solid = 'outside';center = [0, 0];radius = 0.55;name = "
      "'tank';";
  for (const char* scheme : every_scheme) {
    const Case source =
        walled_case(2, bodies + "displacement = ['t^2', 0]", {scheme, "time.end=0.1"});
    Snapshot rest = snapshot_at_end(source);
    const Snapshot carried = rest;
    std::ranges::fill(rest.velocity, Point{});
    EXPECT_LT(largest_difference(rest, carried, {0.2, 0, 0}), 2e-3) << scheme;
    EXPECT_NEAR(forces_at_end(source).at("tank_x"), -2 * pi * 0.55 * 0.55, 0.02) << scheme;
  }
}

// The potential flow has the added mass ρ π a² (b² + a²)/(b² − a²).
TEST(MovingWalls, GiveACylinderInATankItsAddedMass) {
  const double added_mass = pi * 0.0625 * (0.3025 + 0.0625) / (0.3025 - 0.0625);
  for (const char* scheme : {"method.scheme=sphi", "method.scheme=sphi-consistent"}) {
    const Case source = walled_case(
        2,
        "[[block]];[[wall]];solid = 'outside';center = [0, 0];radius = 0.55;slip = true;[[wall]];"
        "center = [0, 0];radius = 0.25;slip = true;name = 'rod';displacement = [0, '0.01*t^4']",
        {scheme, "domain.spacing=0.03", "fluid.sound_speed=40"});
    EXPECT_NEAR(forces_at_end(source).at("rod_y") / (-added_mass * 0.03), 1, 0.02) << scheme;
  }
}

// In free space a square's added mass is m = 4.754 ρ a², for the half side a (Newman 1977, table
// 4.3). A round tank adds d²/(2 ρ A_tank − d), with d = ρ A + m, as it does exactly for a cylinder.
TEST(MovingWalls, GiveASquareItsAddedMass) {
  const double alone = 4.754 * 0.15 * 0.15;
  const double dipole = 0.3 * 0.3 + alone;
  const double added_mass = alone + dipole * dipole / (2 * pi * 0.58 * 0.58 - dipole);
  const Overrides sphi{"method.scheme=sphi", "domain.spacing=0.025", "fluid.sound_speed=20"};
  for (const Overrides& keys : {Overrides{"fluid.sound_speed=40"}, sphi}) {
    const Case source = walled_case(
        2,
        "[[block]];[[wall]];solid = 'outside';center = [0, 0];radius = 0.58;slip = true;[[wall]];"
        "min = [-0.15, -0.15];max = [0.15, 0.15];slip = true;name = 'bar';"
        "displacement = ['0.001*t^4', 0]",
        keys);
    EXPECT_NEAR(forces_at_end(source).at("bar_x") / (-added_mass * 0.003), 1, 0.04) << keys[0];
  }
}

// On the isentrope, p follows from the volume that the piston leaves.
TEST(MovingWalls, LetAPistonSlideAlongTheFloor) {
  for (const char* scheme : every_scheme) {
    for (const double stroke : {0.06, -0.06}) {
      const Case source = walled_case(
          2,
          fmt::format("[[block]];[[wall]];solid = 'outside';slip = true;[[wall]];slip = true;"
                      "min = [-1.2, -0.2];max = [-0.4, 0.2];name = 'piston';"
                      "displacement = ['{}*(t - sin(2*pi*t)/(2*pi))', 0]",
                      stroke),
          {scheme, "domain.min=[-0.6, -0.2]", "domain.max=[0.6, 0.2]", "time.end=1"});
      const double p = settings_of(source).fluid.pressure_at(1 / (1 - stroke));
      EXPECT_NEAR(forces_at_end(source).at("piston_x") / (-0.4 * p), 1, 0.02) << scheme << stroke;
    }
  }
}

TEST(MovingWalls, CarryAProbeAlong) {
  const Case source =
      walled_case(2,
                  "[[block]];pressure = '-2*x';[[wall]];solid = 'outside';name = 'tank';"
                  "displacement = ['t^2', 0];[[probe]];wall = 'tank';at = [-0.6, 0]");
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  EXPECT_NEAR(probe_values(engine)[0].second, 1.2, 0.02);
}

// A tilted cylinder, half under water, and a box below it.
TEST(Forces, AreThoseOfArchimedesIn3D) {
  const auto forces = forces_at_end(walled_case(
      3,
      "[[block]];max = [0.6, 0.6, 0.3];pressure = '9810*(0.3 - z)';[[wall]];solid = 'outside';"
      "[[wall]];name = 'log';from = [-0.3, -0.2, 0.3];to = [0.3, 0.25, 0.3];radius = 0.2;"
      "[[wall]];name = 'box';min = [0, -0.2, -0.4];max = [0.3, 0.2, -0.15]",
      {"fluid.density=1000", "fluid.sound_speed=100", "fluid.body_force=[0, 0, -9.81]",
       "time.end=0"}));
  EXPECT_NEAR(forces.at("log_z") / (9810 * pi * 0.04 * 0.75 / 2), 1, 0.02);
  EXPECT_NEAR(forces.at("box_z") / (9810 * 0.03), 1, 1e-3);
  EXPECT_NEAR(forces.at("box_torque_y") / (-0.15 * 9810 * 0.03), 1, 1e-3);
  EXPECT_EQ(forces.at("box_viscous_z"), 0);
}

}  // namespace
}  // namespace sphi::solver
