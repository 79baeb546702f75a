#include "solver/run/forces.hpp"
#include "tests/solver/wall_cases.hpp"

namespace sphi::solver {
namespace {

std::string opening(const std::string& side, const std::string& keys) {
  return fmt::format("[[opening]];side = '{}';{};", side, keys);
}

const std::string slip_duct = "[[wall]];solid = 'outside';slip = true;";
const std::string inlet_and_outlet =
    opening("x-", "velocity = [1, 0]") + opening("x+", "pressure = 0");

// Each half of the pulse must leave less than 5% of itself behind.
TEST(Openings, LetASoundPulseOutOfADuctIn1D) {
  for (const char* scheme : every_scheme) {
    const Case source = walled_case(1,
                                    opening("x-", "pressure = 0") + opening("x+", "pressure = 0") +
                                        "[[block]];pressure = 'exp(-(x/0.07)^2)'",
                                    {scheme, "domain.spacing=0.01", "time.end=0.07"});
    Engine engine(set_up(source, table_of(source)));
    run_to_end(engine);
    EXPECT_THAT(engine.snapshot().pressure, testing::Each(testing::DoubleNear(0, 0.05 * 0.5)))
        << scheme;
  }
}

// The pulse comes back with the opposite sign.
TEST(Openings, ThatReflectHoldTheirPressure) {
  const Case source = walled_case(
      1,
      opening("x-", "velocity = [0]") + opening("x+", "pressure = 0;reflects = true") +
          "[[block]];pressure = '1e-3*exp(-((x - 0.3)/0.1)^2)';velocity = ['1e-3*exp(-((x - "
          "0.3)/0.1)^2)/14'];"
          "[exact];pressure = '-1e-3*exp(-((x + 14*t - 0.9)/0.1)^2)'",
      {"method.scheme=sphi-consistent", "method.diffusion=0", "domain.spacing=0.01",
       "time.end=0.05"});
  EXPECT_LT(final_values(source).at("pressure_error"), 0.02);
}

// A wave of shear enters askew through two faces, and must leave no gap or crowd at their edges.
// The outlets flatten it, by less than a third of its rms of 0.035.
TEST(Openings, CarryATiltedStreamAndKeepItsParticlesEven) {
  const std::string u = "velocity = ['1 + 0.05*sin(x - 2*y)', '0.5 + 0.025*sin(x - 2*y)']";
  const std::string keys = opening("x-", u) + opening("y-", u) + opening("x+", "pressure = 0") +
                           opening("y+", "pressure = 0") + "[[block]];" + u + ";[exact];" + u;
  for (const char* scheme : every_scheme) {
    const Case source = walled_case(2, keys, {scheme, "time.end=0.8"});
    const auto values = final_values(source);
    EXPECT_LT(values.at("velocity_error"), 0.01) << scheme;
    EXPECT_NEAR(values.at("volume"), 1.44, 0.04) << scheme;
    EXPECT_EQ(values.at("lost_particles"), 0) << scheme;
  }
}

// Noise must die away wherever the particles stand against the faces, so they creep across.
TEST(Openings, DoNotAmplifySound) {
  for (const char* scheme : every_scheme) {
    for (const char* outlet : {"pressure = 0", "velocity = [0.014]"}) {
      const Case source = walled_case(
          1,
          opening("x-", "velocity = [0.014]") + opening("x+", outlet) +
              "[[block]];velocity = [0.014];pressure = '1e-6*sin(1e4*x^2)';[exact];pressure = 0",
          {scheme, "time.end=4"});
      EXPECT_LT(final_values(source).at("pressure_error"), 0.5e-6) << scheme << outlet;
    }
  }
}

// du/dt = Δp/(ρ L) = 2 stops the flow and turns it back.
TEST(Openings, FollowAPressureThatReversesTheFlow) {
  const Case source = walled_case(
      2,
      slip_duct + opening("x-", "pressure = 2.4") + opening("x+", "pressure = 0") +
          "[[block]];velocity = [-1, 0];pressure = '2*(0.6 - x)';[exact];velocity = ['2*t - 1', 0]",
      {"domain.spacing=0.1", "fluid.sound_speed=60", "time.end=1.2"});
  const auto values = final_values(source);
  EXPECT_LT(values.at("velocity_error"), 5e-3);
  EXPECT_NEAR(values.at("volume"), 1.44, 0.13);
}

// Water and glycerol in a pipe of 2 mm. The drag of its wall is Δp times its section.
TEST(Openings, GiveHagenPoiseuilleFlowInSIUnits) {
  const std::string u = "velocity = [0, 0, '0.1*(1 - (x^2 + y^2)/1e-6)']";
  const Case source = walled_case(
      3,
      "[[wall]];name = 'pipe';solid = 'outside';from = [0, 0, 0];to = [0, 0, 1.5e-3];radius = "
      "1e-3;" +
          opening("z-", u) + opening("z+", "pressure = 0") +
          "[[block]];pressure = '4000*(1.5e-3 - z)';" + u + ";[exact];" + u,
      {"domain.min=[-1e-3, -1e-3, 0]", "domain.max=[1e-3, 1e-3, 1.5e-3]", "domain.spacing=1e-3/6",
       "fluid.density=1000", "fluid.sound_speed=2", "fluid.viscosity=1e-5", "time.end=0.008"});
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  EXPECT_LT(errors(engine)[0].second, 5e-3);
  EXPECT_NEAR(force_values(engine)[2].second / (6 * std::numbers::pi * 1e-6), 1, 0.05);
}

TEST(Openings, LeaveNoNoiseInThePressureOfAChannel) {
  for (const char* scheme : every_scheme) {
    const auto values = final_values(Case::load(
        "poiseuille-open", {scheme, "constants.N=12", "constants.L=1.5", "fluid.sound_speed=20"}));
    EXPECT_LT(values.at("pressure_error"), 0.05) << scheme;
    EXPECT_LT(values.at("velocity_error"), 3e-3) << scheme;
  }
}

// The pressure is ρ L du/dt, and not the ρ c u of a sound wave.
TEST(Openings, LetAPistonPushTheFluidOut) {
  const Case source = walled_case(
      2,
      slip_duct +
          "[[wall]];slip = true;min = [-1, -0.6];max = [-0.4, 0.6];displacement = ['t^3/3', 0];" +
          opening("x+", "pressure = 0") + "[[block]];[exact];pressure = '2*t*(0.6 - x)'",
      {"domain.spacing=0.1", "fluid.sound_speed=60", "time.end=0.7"});
  EXPECT_LT(final_values(source).at("pressure_error"), 0.1);
}

TEST(Openings, CutThroughAPolygonAsThroughABox) {
  const Case source =
      walled_case(2,
                  "[[wall]];solid = 'outside';slip = true;vertices = [[-0.6, -0.33], [0.6, -0.33], "
                  "[0.6, 0.4], [-0.6, 0.4]];" +
                      inlet_and_outlet + "[[block]];velocity = [1, 0];[exact];velocity = [1, 0]");
  EXPECT_LT(final_values(source).at("velocity_error"), 1e-9);
}

TEST(Openings, ThatCannotWorkAreRefused) {
  const auto refused = [](const std::string& keys, const char* cause,
                          const Overrides& overrides = {}) {
    EXPECT_THAT([&] { final_values(walled_case(2, keys + "[[block]]", overrides)); },
                test::refuses(cause));
  };
  refused(slip_duct + opening("x-", "velocity = [1, 0]"), "net inflow");
  refused(slip_duct + opening("x-", "velocity = [1, 0]") + opening("x+", "velocity = [2, 0]"),
          "net outflow");
  refused(slip_duct + opening("x-", "velocity = [1, 0];pressure = 0"),
          "either velocity or pressure");
  refused(slip_duct + inlet_and_outlet + opening("x-", "pressure = 0"), "has an opening already");
  refused(slip_duct + inlet_and_outlet, "periodic there", {"domain.periodic=[true, false]"});
  refused(slip_duct + inlet_and_outlet, "half that of sound", {"fluid.sound_speed=1.5"});
  refused(slip_duct + inlet_and_outlet, "needs a closed flow", {"method.remesh=true"});
  refused(inlet_and_outlet, "free surface cannot have an opening");
  refused("[[wall]];solid = 'outside';center = [0, 0];radius = 0.5;" + inlet_and_outlet,
          "walls shut");
  refused(slip_duct + "[[wall]];center = [0.35, 0];radius = 0.2;" + inlet_and_outlet, "in the way");
}

TEST(Vorticity, OfRigidRotationIsTwiceItsRateUpToAFreeSurface) {
  for (const char* scheme : every_scheme) {
    const Case source = walled_case(
        3,
        "[[block]];center = [0, 0, 0];radius = 0.55;velocity = ['2*z - 3*y', '3*x - z', 'y - 2*x']",
        {scheme, "domain.spacing=0.08"});
    Engine engine(set_up(source, table_of(source)));
    double worst = 0;
    for (const Point& curl : engine.vorticity())
      worst = std::max(worst, norm(curl - Point{2, 4, 6}));
    EXPECT_LT(worst, 0.2) << scheme;
  }
}

}  // namespace
}  // namespace sphi::solver
