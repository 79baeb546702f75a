#include "solver/run/probes.hpp"
#include "tests/solver/wall_cases.hpp"

namespace sphi::solver {
namespace {

constexpr const char* upright_wall = "[[wall]];min = [0, -0.6];max = [0.05, 0.6];";
constexpr const char* leaning_wall = "[[wall]];inside = '0.025 - abs(0.96*x - 0.28*y)';";
constexpr const char* ring_wall = "[[wall]];inside = '0.025 - abs(sqrt(x^2 + y^2) - 0.35)';";
constexpr const char* cup_walls =
    "[[wall]];min = [-0.3, -0.3];max = [0.3, -0.25];[[wall]];min = [-0.3, -0.3];max = [-0.25, 0.4];"
    "[[wall]];min = [0.25, -0.3];max = [0.3, 0.4];";
constexpr const char* folded_wall =
    "[[wall]];vertices = [[0, -0.5], [0.45, 0.4], [0.39, 0.4], [0, -0.38], [-0.39, 0.4], [-0.45, "
    "0.4]];";

/// Still water up to y = 0.2 where `side` is above 0, and up to y = −0.2 elsewhere.
Case two_levels(const std::string& walls, const std::string& side, const Overrides& overrides) {
  return walled_case(
      2,
      fmt::format("[[wall]];solid = 'outside';[[block]];inside = 'min({0}, 0.2 - y)';"
                  "[[block]];inside = 'min(-({0}), -0.2 - y)';{1}",
                  side, walls),
      Overrides{"block.hydrostatic=true", "fluid.body_force=[0, -1]"} + overrides);
}

TEST(ThinWalls, LetEachParticleSeeSpaceCoveredOnce) {
  const std::string tank = "[[block]];[[wall]];solid = 'outside';";
  const Overrides wide{"method.scheme=sphi"};
  // On a lattice that fits, the sum is that of the lattice.
  const double lattice = worst_coverage(walled_case(2, tank, wide));
  for (const char* walls : {upright_wall, cup_walls}) {
    EXPECT_NEAR(worst_coverage(walled_case(2, tank + walls, wide)), lattice, 1e-12) << walls;
  }
  for (const char* walls : {leaning_wall, ring_wall}) {
    EXPECT_LT(worst_coverage(walled_case(2, tank + walls, wide)), 0.03) << walls;
  }
}

TEST(ThinWalls, HoldTwoLevelsOfWater) {
  const std::map<std::string, std::string> sides{{upright_wall, "0.025 - x"},
                                                 {folded_wall, "y + 0.44 - 2*abs(x)"},
                                                 {leaning_wall, "0.28*y - 0.96*x"},
                                                 {ring_wall, "0.35 - sqrt(x^2 + y^2)"},
                                                 {cup_walls, "min(0.275 - abs(x), y + 0.275)"}};
  for (const char* scheme : every_scheme) {
    for (const auto& [walls, side] : sides) {
      // A leak would accelerate the water at about g Δh/h, which is above 3.
      const Case source = two_levels(walls, side, {scheme, "time.end=0.1"});
      EXPECT_LT(final_values(source).at("max_speed"), 0.03) << scheme << walls;
    }
  }
}

// The filter of a dummy reaches across a wall of up to three supports, which are 15 Δx.
TEST(ThinWalls, AndThickerOnesKeepTwoPressuresApart) {
  for (const double spacings : {1, 6, 10, 12}) {
    const Case source = walled_case(
        2,
        fmt::format("[[block]];pressure = 'x > -0.275';[[wall]];solid = 'outside';[[wall]];"
                    "min = [-0.3, -0.6];max = [{}, 0.6]",
                    -0.3 + 0.05 * spacings),
        {"method.scheme=sphi", "time.end=0.02"});
    EXPECT_LT(final_values(source).at("max_speed"), 1e-12) << spacings;
  }
}

TEST(ThinWalls, LeaveTheWaterStillAroundThePointOfAFold) {
  for (const char* scheme : every_scheme) {
    const Case source = walled_case(
        2,
        "[[wall]];solid = 'outside';[[block]];max = [0.6, 0.2];hydrostatic = true;[[wall]];"
        "vertices = [[0, -0.35], [0.42, 0.3], [0.35, 0.3], [0, -0.245], [-0.35, 0.3], [-0.42, "
        "0.3]]",
        {scheme, "fluid.body_force=[0, -1]", "time.end=1"});
    EXPECT_LT(final_values(source).at("max_speed"), 0.03) << scheme;
  }
}

// The inner faces of this fold meet at 32°, and the arms are open to the water at both ends.
TEST(ThinWalls, LeaveTheWaterStillInASunkenFold) {
  for (const char* scheme : every_scheme) {
    const Case source = walled_case(
        2,
        "[[wall]];solid = 'outside';[[block]];max = [0.6, 0.4];hydrostatic = true;[[wall]];"
        "vertices = [[0, -0.45], [0.2, 0.25], [0.135, 0.25], [0, -0.225], [-0.135, 0.25], "
        "[-0.2, 0.25]]",
        {scheme, "fluid.body_force=[0, -1]", "time.end=1"});
    EXPECT_LT(final_values(source).at("max_speed"), 0.01) << scheme;
  }
}

TEST(ThinWalls, LeaveTheFluidBehindACouetteFlowAtRest) {
  for (const char* scheme : every_scheme) {
    const Case source = walled_case(
        2,
        "[[block]];velocity = ['max(y - 0.05, 0)/0.55', 0];[[wall]];solid = 'outside';"
        "velocity = ['y > 0', 0];[[wall]];min = [-0.6, 0];max = [0.6, 0.05]",
        {scheme, "domain.periodic=[true, false]", "fluid.viscosity=0.05", "time.end=0.1"});
    Engine engine(set_up(source, table_of(source)));
    run_to_end(engine);
    const Fields& fluid = engine.state().particles.fields;
    for (std::size_t i = 0; i < fluid.size(); ++i) {
      const double y = fluid.x(i)[1];
      ASSERT_NEAR(fluid.u(i)[0], std::max(y - 0.05, 0.0) / 0.55, y < 0 ? 1e-12 : 2e-3) << scheme;
    }
  }
}

TEST(ThinWalls, WithFreeEdgesLetNoStreamThrough) {
  for (const char* scheme : every_scheme) {
    const Case source = walled_case(
        2, "[[block]];velocity = [1, 0];[[wall]];inside = 'min(0.025 - abs(x), 0.25 - abs(y))'",
        {scheme, "domain.periodic=[true, true]", "fluid.viscosity=0.01", "time.end=0.25"});
    Engine engine(set_up(source, table_of(source)));
    int passed = 0;
    while (engine.state().time < 0.25) {
      const Snapshot before = engine.snapshot();
      engine.step(0.25);
      const Snapshot after = engine.snapshot();
      for (std::size_t i = 0; i < after.id.size(); ++i) {
        if (before.position[i][0] >= 0 || after.position[i][0] < 0) continue;
        ASSERT_GT(std::abs(after.position[i][1]), 0.25) << scheme;
        ++passed;
      }
    }
    EXPECT_GT(passed, 20) << scheme;
    EXPECT_EQ(engine.state().wall_contacts, 0) << scheme;
  }
}

TEST(ThinWalls, DoNotFoolProbes) {
  const Case source = two_levels(std::string(upright_wall) +
                                     "[[probe]];at = [0.06, -0.45];[[probe]];at = [0.06, 0];"
                                     "[[probe]];at = [0.06, -0.6];quantity = 'height'",
                                 "0.025 - x", {});
  Engine engine(set_up(source, table_of(source)));
  const NamedValues values = probe_values(engine);
  EXPECT_NEAR(values[0].second, 0.25, 1e-3);
  EXPECT_TRUE(std::isnan(values[1].second));
  EXPECT_NEAR(values[2].second, 0.4, 0.005);
}

TEST(ThinWalls, HideTheAirBehindThem) {
  const Case source = walled_case(
      2, std::string(upright_wall) + "[[wall]];solid = 'outside';[[block]];max = [0, 0.6]");
  EXPECT_FALSE(set_up(source, table_of(source)).settings.has_free_surface());
}

TEST(ThinWalls, AreRefusedBelowOneSpacing) {
  for (const char* wall : {"min = [0, -0.6];max = [0.03, 0.6]",
                           "vertices = [[0, -0.7], [0.03, -0.7], [0.13, 0.7], [0.1, 0.7]]",
                           "inside = '0.015 + 0.1*abs(y) - abs(x - 0.025)'"}) {
    const auto start = [&] {
      const Case source =
          walled_case(2, std::string("[[block]];[[wall]];solid = 'outside';[[wall]];") + wall);
      const Engine engine(set_up(source, table_of(source)));
    };
    EXPECT_THAT(start, test::refuses("less than domain.spacing = 0.05")) << wall;
  }
}

}  // namespace
}  // namespace sphi::solver
