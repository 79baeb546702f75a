#include "tests/solver/shape_fixtures.hpp"

namespace sphi::solver::shapes {
namespace {

TEST(FormulaShape, GivesEqualArcsOfACircleHoweverItIsWritten) {
  const Domain domain = unit_domain(2, 0.05);
  for (const char* text : {"0.09 - (x-0.5)^2 - (y-0.5)^2", "sqrt((x-0.5)^2 + (y-0.5)^2) < 0.3",
                           "if(exp((x-0.5)^2) * exp((y-0.5)^2) >= exp(0.09), -1, 2)",
                           "floor(1.09 - (x-0.5)^2 - (y-0.5)^2)"}) {
    SCOPED_TRACE(text);
    const auto samples = surface_of(formula(text, domain));
    ASSERT_EQ(samples.size(), 38);  // 2π 0.3/0.05 = 37.7
    for (std::size_t k = 0; k < 38; ++k) {
      const Point r = samples[k].x - Point{0.5, 0.5, 0};
      EXPECT_NEAR(norm(r), 0.3, 1e-12);
      EXPECT_LT(norm(samples[k].normal - unit(r)), 1e-8);
      EXPECT_NEAR(trace(samples[k].curvature), 1 / 0.3, 1e-7);
      EXPECT_NEAR(samples[k].area, 0.6 * pi / 38, 1e-8);
      EXPECT_NEAR(norm(samples[k].x - samples[(k + 1) % 38].x), 0.6 * std::sin(pi / 38), 1e-5);
    }
  }
}

TEST(FormulaShape, DifferentiatesEveryFunction) {
  const std::vector<std::pair<std::string, double (*)(double)>> graphs{
      {"log(1 + x)", [](double x) { return std::log(1 + x); }},
      {"tan(x/2)", [](double x) { return std::tan(x / 2); }},
      {"sinh(x)/cosh(x/2)", [](double x) { return std::sinh(x) / std::cosh(x / 2); }},
      {"tanh(x)*erf(x)", [](double x) { return std::tanh(x) * std::erf(x); }},
      {"asin(x/2)*acos(x/2)", [](double x) { return std::asin(x / 2) * std::acos(x / 2); }},
      {"atan2(x, 0.5)/2", [](double x) { return std::atan2(x, 0.5) / 2; }},
      {"(1 + x)^(-x)", [](double x) { return std::pow(1 + x, -x); }}};
  for (const auto& [text, f] : graphs) {
    const auto samples = surface_of(formula("y < " + text, unit_domain(2, 0.2)));
    ASSERT_GT(samples.size(), 3) << text;
    for (const SurfaceSample& sample : samples) {
      const double x = sample.x[0];
      const double slope = (f(x + 1e-4) - f(x - 1e-4)) / 2e-4;
      const double bend = (f(x + 1e-4) - 2 * f(x) + f(x - 1e-4)) / 1e-8;
      EXPECT_LT(norm(sample.normal - unit({-slope, 1, 0})), 1e-7) << text;
      EXPECT_NEAR(trace(sample.curvature), -bend / std::pow(1 + slope * slope, 1.5), 1e-6) << text;
    }
  }
}

TEST(FormulaShape, FollowsATiltedChannelRoundAPeriodicBox) {
  const Domain domain{2, {{0, 0, 0}, {2, 1, 0}}, {true, true}, 0.05};
  const auto samples = surface_of(formula("abs(mod(y - x/2, 1) - 0.5) > 0.3", domain));
  ASSERT_EQ(samples.size(), 90);  // two faces of √5/0.05 = 44.7
  for (const SurfaceSample& sample : samples) {
    const double height = sample.x[1] - sample.x[0] / 2;
    const double across = height - std::floor(height) - 0.5;
    EXPECT_NEAR(std::abs(across), 0.3, 1e-12);
    EXPECT_LT(norm(sample.normal - unit(across * Point{0.5, -1, 0})), 1e-10);
    EXPECT_NEAR(sample.area, std::sqrt(5) / 45, 1e-12);
  }
}

const Polygon dart{{{0.1, 0.1, 0}, {0.5, 0.4, 0}, {0.9, 0.1, 0}, {0.5, 0.9, 0}}};
const std::string dart_formula = "(y > 0.4 - 0.75*abs(x - 0.5)) * (y < 0.9 - 2*abs(x - 0.5))";

TEST(Shapes, BreakTheirArcsAtCorners) {
  const Domain domain = unit_domain(2, 0.05);
  Polygon reversed = dart;
  std::ranges::reverse(reversed.vertices);
  for (const auto& region :
       {make_region(dart, domain), make_region(reversed, domain), formula(dart_formula, domain)}) {
    const auto samples = surface_of(region);
    ASSERT_EQ(samples.size(), 56);  // sides of 10 and 17.9 spacings
    for (const SurfaceSample& sample : samples) {
      const bool below = sample.normal[1] < 0;
      EXPECT_NEAR(sample.normal[1], below ? -0.8 : 1 / std::sqrt(5), 1e-10);
      EXPECT_NEAR(sample.area, below ? 0.05 : std::sqrt(0.8) / 18, 1e-9);
      EXPECT_NEAR(trace(sample.curvature), 0, 1e-9);
    }
    EXPECT_NEAR(region->nearest({0.5, 0.45, 0})->distance, -0.05, 1e-10);
    EXPECT_NEAR(region->nearest({0.5, 0.3, 0})->distance, 0.08, 1e-10);
    EXPECT_NEAR(region->nearest({0.07, 0.06, 0})->distance, 0.05, 1e-10);
  }
}

TEST(FormulaShape, HasTheDistancesOfTheShapeThatItDescribes) {
  const Domain domain = unit_domain(2, 0.05);
  expect_same_distances(*formula(dart_formula, domain), *make_region(dart, domain), 100);
  const Domain far{2, {{5e5, 0, 0}, {5e5 + 1, 1, 0}}, {}, 0.05};
  expect_same_distances(*formula("(x - 500000.5)^2 + (y - 0.5)^2 < 0.09", far),
                        *make_region(Sphere{{5e5 + 0.5, 0.5, 0}, 0.3}, far), 50);
}

TEST(FormulaShape, HasTheDistancesOfEdgesAndCornersIn3D) {
  const Domain domain = unit_domain(3, 0.1);
  expect_same_distances(
      *formula("max(abs(x - 0.5), max(abs(y - 0.5), abs(z - 0.5))) < 0.25", domain),
      *make_region(Box{{0.25, 0.25, 0.25}, {0.75, 0.75, 0.75}}, domain), 50);
  expect_same_distances(*formula("min(0.09 - (x-0.5)^2 - (y-0.5)^2, 0.3 - abs(z - 0.5))", domain),
                        *make_region(Cylinder{{0.5, 0.5, 0.2}, {0.5, 0.5, 0.8}, 0.3}, domain), 50);
}

TEST(Polygon, OfManySidesHasTheCurvatureOfItsCircle) {
  Polygon polygon;
  for (int k = 0; k < 100; ++k) {
    polygon.vertices.push_back(
        {0.5 + 0.3 * std::cos(k * pi / 50), 0.5 + 0.3 * std::sin(k * pi / 50), 0});
  }
  const auto samples = surface_of(make_region(polygon, unit_domain(2, 0.05)));
  EXPECT_EQ(samples.size(), 38);
  for (const SurfaceSample& sample : samples) EXPECT_NEAR(trace(sample.curvature), 1 / 0.3, 1e-3);
}

TEST(Cylinder, HasItsAreaAndDistancesAlongAnyAxis) {
  const Point from{0.3, 0.3, 0.3};
  const Point axis{1.0 / 3, 2.0 / 3, 2.0 / 3};
  const Point out{2.0 / 3, 1.0 / 3, -2.0 / 3};
  const auto region = make_region(Cylinder{from, from + 0.6 * axis, 0.2}, unit_domain(3, 0.05));
  EXPECT_NEAR(area_of(surface_of(region)), 2 * pi * 0.2 * (0.6 + 0.2), 1e-12);
  EXPECT_NEAR(region->nearest(from + 0.3 * axis + 0.15 * out)->distance, -0.05, 1e-14);
  const NearestPoint rim = region->nearest(from - 0.03 * axis + 0.24 * out).value();
  EXPECT_NEAR(rim.distance, 0.05, 1e-14);
  EXPECT_LT(norm(rim.normal - (0.8 * out - 0.6 * axis)), 1e-13);
}

TEST(Shapes, ContinueAcrossPeriodicEdges) {
  const Domain plane = unit_domain(2, 0.05, {true, true});
  const auto disc = make_region(Sphere{{0, 0, 0}, 0.3}, plane);
  EXPECT_NEAR(disc->nearest({0.88, 0.84, 0})->distance, -0.1, 1e-14);
  EXPECT_NEAR(area_of(surface_of(disc)), 0.6 * pi, 1e-12);
  EXPECT_NEAR(
      make_region(Box{{0.9, 0.4, 0}, {1.2, 0.8, 0}}, plane)->nearest({0.05, 0.6, 0})->distance,
      -0.15, 1e-14);
  for (const double overhang : {0.0, 0.13}) {
    const double left = -overhang;
    const double right = 1 + overhang;
    const auto strip = make_region(
        Polygon{{{left, 0.2, 0}, {right, 0.2, 0}, {right, 0.6, 0}, {left, 0.6, 0}}}, plane);
    EXPECT_NEAR(area_of(surface_of(strip)), 2, 1e-12);
    EXPECT_NEAR(strip->nearest({0.01, 0.3, 0})->distance, -0.1, 1e-14);
  }
}

TEST(Cylinder, ThatSpansAPeriodHasNoEnds) {
  const Domain space = unit_domain(3, 0.1, {true, true, true});
  const auto pipe = make_region(Cylinder{{-0.23, 0, 0.5}, {1.4, 0, 0.5}, 0.3}, space);
  EXPECT_NEAR(area_of(surface_of(pipe)), 0.6 * pi, 1e-12);
  EXPECT_NEAR(pipe->nearest({0.01, 0.9, 0.5})->distance, -0.2, 1e-14);
  const auto tilted = make_region(Cylinder{{0, 0, 0.5}, {1, 1, 0.5}, 0.2}, space);
  EXPECT_NEAR(area_of(surface_of(tilted)), 0.4 * pi * std::sqrt(2), 1e-12);
  EXPECT_NEAR(tilted->nearest({0.99, 0.99, 0.55})->distance, -0.15, 1e-14);
}

TEST(Shapes, ThatAreNoneAreRefusedWithTheCause) {
  const auto block = [](int dim, const Overrides& keys) {
    return [=] { periodic_box(dim, 10, keys); };
  };
  const auto polygon = [&](const std::string& list) {
    return block(2, {"block.vertices=" + list});
  };
  EXPECT_THAT(polygon("[[0, 0], [1, 1], [1, 0], [0, 1]]"), test::refuses("crosses"));
  EXPECT_THAT(polygon("[[0, 0], [1, 1], [2, 2]]"), test::refuses("no area"));
  EXPECT_THAT(polygon("[[0, 0], [1, 1], [0, 0]]"), test::refuses("at least 3"));
  EXPECT_THAT(polygon("[[0, 0], [1, 1], [1, 1], [0, 1]]"),
              test::refuses("vertex 3 (1, 1) repeats"));
  EXPECT_THAT(polygon("[0, 0, 1]"), test::refuses("list of points"));
  EXPECT_THAT(block(3, {"block.vertices=[]"}), test::refuses("needs a 2D case"));
  EXPECT_THAT(block(2, {"block.from=[0, 0]"}), test::refuses("needs a 3D case"));
  EXPECT_THAT(block(3, {"block.from=[0, 0, 0]", "block.to=[0, 0, 0]", "block.radius=1"}),
              test::refuses("no length"));
}

TEST(FormulaShape, ThatIsNotPeriodicHasAFaceOnThePeriodicEdge) {
  const auto wedge = formula("y < 0.2 + 0.75*x", unit_domain(2, 0.05, {true}));
  EXPECT_NEAR(area_of(surface_of(wedge)), 1.25 + 0.75, 1e-9);
  EXPECT_NEAR(wedge->nearest({0.03, 0.6, 0})->distance, 0.03, 1e-10);
  const auto ends = surface_of(formula("x > 0.7", {1, {{0, 0, 0}, {1, 0, 0}}, {true}, 0.05}));
  ASSERT_EQ(ends.size(), 2);
  EXPECT_EQ(ends[0].normal[0] + ends[1].normal[0], 0);
}

TEST(Shapes, GiveOnlyTheSurfaceInTheWindow) {
  // Archimedes: a slice of a sphere has the area 2π R h.
  const auto ball = make_region(Sphere{{0.5, 0.5, 0.5}, 0.4}, unit_domain(3, 0.02));
  EXPECT_NEAR(area_of(ball->surface({{0, 0, 0.3}, {1, 1, 0.6}})), 2 * pi * 0.4 * 0.3, 0.02 * 0.02);
  const auto floor = formula("y < 0.5", unit_domain(2, 0.05));
  EXPECT_NEAR(area_of(floor->surface({{-0.2, 0, 0}, {0.5, 1, 0}})), 0.7, 1e-12);
}

TEST(FormulaShape, GivesEvenPiecesOfABall) {
  const auto samples =
      surface_of(formula("(x-0.5)^2 + (y-0.5)^2 + (z-0.5)^2 < 0.16", unit_domain(3, 0.1)));
  EXPECT_NEAR(area_of(samples) / (0.64 * pi), 1, 0.01);
  expect_even(samples, 0.1);
  for (const SurfaceSample& sample : samples) {
    EXPECT_LT(norm(sample.x - 0.4 * sample.normal - Point{0.5, 0.5, 0.5}), 1e-9);
    EXPECT_NEAR(trace(sample.curvature), 2 / 0.4, 1e-7);
  }
}

TEST(FormulaShape, GivesAGridOnAFlatFloorIn3D) {
  const auto samples = surface_of(formula("z < 0.33", unit_domain(3, 0.125, {true, true, false})));
  ASSERT_EQ(samples.size(), 64);
  for (const SurfaceSample& sample : samples) {
    EXPECT_NEAR(std::fmod(sample.x[0], 0.125), 0.0625, 1e-9);
    EXPECT_NEAR(std::fmod(sample.x[1], 0.125), 0.0625, 1e-9);
    EXPECT_NEAR(sample.area, 1.0 / 64, 1e-12);
  }
}

TEST(FormulaShape, GivesTheSamePiecesInAnyUnitsAndPlace) {
  const auto near =
      surface_of(formula("(y-0.5)^2 + (z-0.5)^2 < 0.09", unit_domain(3, 0.125, {true})));
  const Domain domain{3, {{7000, 0, -1000}, {8000, 1000, 0}}, {true}, 125};
  const auto far = surface_of(formula("(y-500)^2 + (z+500)^2 < 300^2", domain));
  EXPECT_NEAR(area_of(near) / (0.6 * pi), 1, 0.01);
  ASSERT_EQ(near.size(), far.size());
  for (std::size_t k = 0; k < near.size(); ++k) {
    EXPECT_LT(norm(far[k].x - domain.box.min - 1000 * near[k].x), 1e-5);
  }
}

TEST(ParticleFile, IsScaledThenMovedAndHasAFlatFaceHalfASpacingOut) {
  std::string rows = "x,y\n";
  for (int k = 0; k < 40; ++k) rows += fmt::format("{},{}\n", k % 10, k / 10);
  const test::Scratch scratch;
  const auto path = scratch.write("slab.csv", rows);
  const auto samples = surface_of(
      make_region(ParticleFile{{path, 0.1, {0.05, 0.35, 0}}}, unit_domain(2, 0.1, {true})));
  ASSERT_EQ(samples.size(), 20);
  for (const SurfaceSample& sample : samples) {
    EXPECT_NEAR(sample.x[1], 0.5 + 0.2 * sample.normal[1], 1e-3);
    EXPECT_NEAR(trace(sample.curvature), 0, 1e-2);
  }
  const Evaluation block(periodic_box(
      2, 10, {"block.file=" + path.string(), "block.scale=0.1", "block.offset=[0.05, 0.35]"}));
  EXPECT_LT(norm(block.particles.fields.x(39) - Point{0.95, 0.65, 0}), 1e-15);
}

TEST(Shapes, HoldWaterFarFromTheOriginAsAtIt) {
  const auto energy_at = [](const std::string& origin) {
    const Case source = Case::parse(R"(
        constants = {X = 0}
        domain = {min = ["X", 0], max = ["X + 0.5", 0.5], spacing = 0.025}
        fluid = {density = 1000, sound_speed = 20, viscosity = 1e-6, body_force = [0, -9.81]}
        wall = [{solid = "outside"}, {min = ["X + 0.2", 0], max = ["X + 0.35", 0.15]}]
        block = [{max = ["X + 0.5", 0.3], hydrostatic = true}]
        time = {end = 0.01})",
                                    {"constants.X=" + origin});
    return final_values(source).at("kinetic_energy");
  };
  // That of all 127.5 kg at a hundredth of the speed g t of free fall.
  const double bound = 0.5 * 127.5 * std::pow(0.01 * 9.81 * 0.01, 2);
  EXPECT_NEAR(energy_at("500000"), energy_at("0"), bound);
}

}  // namespace
}  // namespace sphi::solver::shapes
