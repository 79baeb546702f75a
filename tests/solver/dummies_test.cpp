#include <numeric>

#include "tests/solver/wall_cases.hpp"

namespace sphi::solver {
namespace {

std::vector<Dummy> dummies_of(int dim, const std::string& walls, const Overrides& overrides = {}) {
  const Case source = walled_case(dim, "[[block]];" + walls, overrides);
  return Solids(settings_of(source)).dummies(0.15);
}

double volume_of(const std::vector<Dummy>& dummies) {
  double volume = 0;
  for (const Dummy& dummy : dummies) volume += dummy.volume;
  return volume;
}

Particles start_of(const Case& source) {
  return initial_particles(settings_of(source), Solids(settings_of(source)));
}

double trace_of(const Tensor& T) { return T.row[0][0] + T.row[1][1] + T.row[2][2]; }

TEST(Dummies, LieInLayersUnderARoundTank) {
  const auto dummies = dummies_of(2, "[[wall]];center = [0, 0];radius = 0.5;solid = 'outside'");
  EXPECT_NEAR(volume_of(dummies), std::numbers::pi * (0.65 * 0.65 - 0.25), 1e-12);
  for (const Dummy& dummy : dummies) {
    ASSERT_NEAR(norm(dummy.surface), 0.5, 1e-12);
    ASSERT_NEAR(std::fmod(dummy.depth(), 0.05), 0.025, 1e-12);
    ASSERT_LT(norm(dummy.normal() + unit(dummy.x)), 1e-12);
    ASSERT_NEAR(trace_of(dummy.curvature), -2, 1e-12);
  }
}

TEST(Dummies, FillSmallBodiesOnce) {
  EXPECT_NEAR(volume_of(dummies_of(2, "[[wall]];center = [0, 0];radius = 0.1")),
              0.01 * std::numbers::pi, 1e-12);
  EXPECT_NEAR(volume_of(dummies_of(2, "[[wall]];vertices = [[0, 0], [0.4, 0.1], [0.1, 0.3]]")),
              0.055, 0.001);
}

TEST(Dummies, FillTheWedgesBehindConcaveCorners) {
  // Around a convex polygon, a band of width d has the area perimeter · d + π d². The wedges are a
  // sixth of it, and their cells count whole or not at all at the band's outer edge.
  const auto dummies = dummies_of(
      2, "[[wall]];vertices = [[-0.4, -0.3], [0.4, -0.3], [-0.4, 0.3]];solid = 'outside'");
  EXPECT_NEAR(volume_of(dummies), 2.4 * 0.15 + std::numbers::pi * 0.15 * 0.15, 0.012);
}

TEST(Dummies, ReverseBothNormalsOnlyBehindASharpCorner) {
  // Two round tanks overlap in a lens, whose tips are at (0, ±√(R² − c²)). The fluid's angle there
  // is 2 acos(c/R): 74° and 133°.
  for (const auto& [c, directions] : {std::pair(0.4, 2), std::pair(0.2, 1)}) {
    const std::string tank = "[[wall]];center = [{}, 0];radius = 0.5;solid = 'outside';";
    const double tip = std::sqrt(0.25 - c * c);
    int behind = 0;
    for (const Dummy& dummy :
         dummies_of(2, fmt::format(fmt::runtime(tank), c) + fmt::format(fmt::runtime(tank), -c))) {
      const double beyond = std::abs(dummy.x[1]) - tip;
      if (std::abs(dummy.x[0]) > 0.9 * beyond * c / tip) continue;
      ++behind;
      EXPECT_LT(std::hypot(dummy.surface[0], std::abs(dummy.surface[1]) - tip), 1e-7);
      EXPECT_NEAR(trace_of(dummy.normal_part), directions, 1e-12);
    }
    EXPECT_GE(behind, 4);
  }
}

TEST(FittedStart, HoldsTheWettedVolumeAndCoversSpaceOnce) {
  constexpr double pi = std::numbers::pi;
  const std::string tank = "[[wall]];solid = 'outside';";
  const std::map<std::string, double> volumes{
      {tank + "center = [0, 0];radius = 0.55;[[wall]];center = [0, 0];radius = 0.2", 0.2625 * pi},
      {tank + "[[wall]];center = [0.013, 0.02];radius = 0.1", 1.44 - 0.01 * pi},
      {tank + "[[wall]];center = [0, -0.45];radius = 0.3",
       1.44 - 0.09 * (2 * pi / 3 + std::numbers::sqrt3 / 4)},
      {tank + "[[wall]];inside = 'abs(y - 0.3*x) > 0.3'", 0.72},
      {tank + "[[wall]];min = [-0.21, -0.6];max = [0.27, 0.115]", 1.44 - 0.48 * 0.715}};
  for (const auto& [walls, volume] : volumes) {
    const Case source = walled_case(2, "[[block]];" + walls);
    const std::vector<double> mass = start_of(source).mass;
    EXPECT_NEAR(std::accumulate(mass.begin(), mass.end(), 0.0), volume, 1e-3 * volume) << walls;
    EXPECT_LT(worst_coverage(source), 0.04) << walls;
  }
}

TEST(FittedStart, FillsABallAndAPostOnAFloorIn3D) {
  const std::map<std::string, double> volumes{
      {"center = [0, 0, 0];radius = 0.55", 4 * std::numbers::pi / 3 * std::pow(0.55, 3)},
      {"[[wall]];from = [0, 0, -0.7];to = [0, 0, 0.1];radius = 0.3",
       1.728 - 0.063 * std::numbers::pi}};
  for (const auto& [walls, volume] : volumes) {
    const Case source =
        walled_case(3, "[[block]];[[wall]];solid = 'outside';" + walls, {"domain.spacing=0.1"});
    const std::vector<double> mass = start_of(source).mass;
    EXPECT_NEAR(std::accumulate(mass.begin(), mass.end(), 0.0), volume, 2e-3 * volume) << walls;
    EXPECT_LT(worst_coverage(source), 0.04) << walls;
  }
}

TEST(FittedStart, KeepsItsDistanceFromTheWallAndItsWaterlineLevel) {
  const std::string bowl =
      "[[wall]];center = [0, 0];radius = 0.55;solid = 'outside';[[block]];max = [0.6, -0.1]";
  const Fields even = start_of(walled_case(2, bowl)).fields;
  int first_layer = 0;
  int top_layer = 0;
  for (std::size_t i = 0; i < even.size(); ++i) {
    const double gap = (0.55 - norm(even.x(i))) / 0.05;
    ASSERT_GT(gap, 0.49);
    ASSERT_LT(even.x(i)[1], -0.125 + 1e-12);
    first_layer += gap < 0.51 ? 1 : 0;
    top_layer += even.x(i)[1] > -0.125 - 1e-12 ? 1 : 0;
  }
  EXPECT_NEAR(first_layer, 2 * 0.525 * std::acos(0.1 / 0.525) / 0.05, 3);
  EXPECT_NEAR(top_layer, 2 * std::sqrt(0.55 * 0.55 - 0.125 * 0.125) / 0.05, 1);

  const Fields jittered = start_of(walled_case(2, bowl + ";jitter = 0.5")).fields;
  for (std::size_t i = 0; i < jittered.size(); ++i) ASSERT_LT(norm(jittered.x(i)), 0.538);
}

TEST(FittedStart, GathersNoParticlesOnABeachOrInANarrowCorner) {
  for (const char* bodies :
       {"[[wall]];inside = '0.6*x - y';[[wall]];solid = 'outside';[[block]];max = [0.6, 0.1]",
        "[[wall]];inside = '0.3*x - y';[[wall]];solid = 'outside';[[block]];max = [0.6, 0.05]",
        "[[wall]];vertices = [[-0.5, 0], [0.5, -0.1], [0.5, 0.2]];solid = 'outside';[[block]]"}) {
    const Fields fluid = start_of(walled_case(2, bodies)).fields;
    for (std::size_t i = 0; i < fluid.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) ASSERT_GT(norm(fluid.x(i) - fluid.x(j)), 0.025) << bodies;
    }
  }
}

TEST(FittedStart, IsTheSameInOtherUnitsAndAtAnotherOrigin) {
  const auto start = [](double unit, double origin) {
    const auto pair = [&](double v) { return fmt::format("[{0}, {0}]", origin + unit * v); };
    return start_of(
        walled_case(2,
                    fmt::format("[[block]];[[wall]];solid = 'outside';center = {};radius = {}",
                                pair(0.013), 0.52 * unit),
                    {"domain.min=" + pair(-0.6), "domain.max=" + pair(0.6),
                     fmt::format("domain.spacing={}", 0.05 * unit)}));
  };
  const Particles plain = start(1, 0);
  const Particles other = start(1e-3, 7);
  ASSERT_EQ(plain.size(), other.size());
  for (std::size_t i = 0; i < plain.size(); ++i) {
    ASSERT_LT(norm(1e3 * (other.fields.x(i) - Point{7, 7, 0}) - plain.fields.x(i)), 1e-6);
  }
}

TEST(FittedStart, LeavesALatticeThatFitsItsBoxes) {
  const Fields fluid =
      start_of(walled_case(2, "[[block]];[[wall]];solid = 'outside';[[wall]];max = [0.1, -0.2]"))
          .fields;
  for (std::size_t i = 0; i < fluid.size(); ++i) {
    for (int a = 0; a < 2; ++a) ASSERT_NEAR(std::fmod(fluid.x(i)[a] + 1, 0.05), 0.025, 1e-14);
  }
}

}  // namespace
}  // namespace sphi::solver
