#include <fmt/ranges.h>

#include <numeric>

#include "solver/run/probes.hpp"
#include "tests/solver/wall_cases.hpp"

namespace sphi::solver {
namespace {

/// A unit square or cube at a spacing of 0.05, with whatever else the text adds.
Case open_box(int dim, const std::string& more, const Overrides& overrides = {}) {
  return Case::parse(fmt::format("[domain]\nmin = {}\nmax = {}\nspacing = 0.05\n"
                                 "[fluid]\nsound_speed = 10\n[time]\nend = 0.3\n{}",
                                 axes(dim, "0", "0"), axes(dim, "1", "1"), more),
                     overrides);
}

std::map<std::string, double> probes_of(Engine& engine) {
  const NamedValues values = probe_values(engine);
  return {values.begin(), values.end()};
}

TEST(Shapes, HoldTheirVolume) {
  const auto mass = [](const std::string& shape) {
    const Case source = open_box(2, "[[block]]\n" + shape, {"domain.spacing=0.01"});
    const Particles particles = initial_particles(settings_of(source), Solids(settings_of(source)));
    return std::accumulate(particles.mass.begin(), particles.mass.end(), 0.0);
  };
  EXPECT_NEAR(mass("min = [0.1, 0.2]\nmax = [0.333, 0.9]"), 0.233 * 0.7, 1e-12);
  EXPECT_NEAR(mass("center = [0.5, 0.5]\nradius = 0.4"), 0.16 * std::numbers::pi, 2e-3);
  EXPECT_NEAR(mass("inside = 'y < x^2'"), 1.0 / 3, 2e-3);
  EXPECT_NEAR(mass("[[wall]]\nmin = [0.2, 0]\nmax = [0.5, 0.5]"), 0.85, 1e-12);
}

TEST(Dummies, FindTheSameSurfaceFromASphereAFormulaAndAFile) {
  const test::Scratch scratch;
  std::string rows = "x,y\n";
  for_each_offset(2, 7, [&](const Point& k) {
    if (norm(k) < 6.1) rows += fmt::format("{},{}\n", 0.5 + 0.05 * k[0], 0.5 + 0.05 * k[1]);
  });
  // The file's disc is a staircase, good to half a spacing.
  const std::map<std::string, double> tolerances{
      {"center = [0.5, 0.5]\nradius = 0.3", 1e-9},
      {"inside = '(x - 0.5)^2 + (y - 0.5)^2 < 0.09'", 1e-5},
      {fmt::format("file = '{}'", scratch.write("disc.csv", rows).string()), 0.025}};
  for (const auto& [shape, tolerance] : tolerances) {
    const Case source = open_box(2, "[[block]]\n[[wall]]\n" + shape);
    const auto dummies = Solids(settings_of(source)).dummies(0.15);
    EXPECT_GT(dummies.size(), 60);
    for (const Dummy& dummy : dummies) {
      const Point center{0.5, 0.5, 0};
      ASSERT_NEAR(norm(dummy.surface - center), 0.3, tolerance) << shape;
      ASSERT_NEAR(norm(dummy.surface - dummy.x), 0.3 - norm(dummy.x - center), 2 * tolerance);
    }
  }
}

TEST(Dummies, OfAnObstacleOnAFloorLeaveByItsOpenFaces) {
  const Case source = open_box(
      2, "[[block]]\n[[wall]]\nmin = [0.3, 0]\nmax = [0.7, 0.4]\n[[wall]]\nsolid = 'outside'");
  const Solids solids(settings_of(source));
  EXPECT_LT(norm(*solids.nearest_open_point({0.4, 0.01, 0}, 1) - Point{0.3, 0.01, 0}), 1e-9);
  EXPECT_LT(norm(*solids.nearest_open_point({0.65, -0.1, 0}, 1) - Point{0.7, 0, 0}), 1e-9);
}

TEST(Walls, FreeSlipLeavesAStreamAloneAndNoSlipSlowsIt) {
  for (const char* scheme : every_scheme) {
    for (const char* term : {"method.viscous_term=laplacian", "method.viscous_term=stress"}) {
      const Overrides stream{
          scheme,        term, "constants.N=24", "block.velocity=[1, 0]", "fluid.body_force=[0, 0]",
          "time.end=0.5"};
      const auto momentum = [&](const char* slip) {
        return final_values(Case::load("poiseuille", stream + Overrides{slip})).at("momentum_x") *
               2;  // the mass is 1/2
      };
      EXPECT_NEAR(momentum("wall.slip=true"), 1, 1e-10) << scheme << term;
      // The mean speed is Σ 8 exp(−ν n² π² t)/(n π)² over odd n.
      EXPECT_NEAR(momentum("wall.slip=false"), 0.4959, 0.02) << scheme << term;
    }
  }
}

TEST(Walls, CurvedOnesGiveCircularCouetteFlow) {
  // Between radii 0.2 and 0.5, with the inner surface at speed 1: u_θ = (0.25/r − r)/1.05.
  const std::string rate = "(0.25/((x - 0.5)^2 + (y - 0.5)^2) - 1)/1.05";
  const std::string swirl = fmt::format("['(0.5 - y)*{0}', '(x - 0.5)*{0}']", rate);
  for (const char* scheme : every_scheme) {
    const Case source = open_box(
        2,
        "[[block]]\n[[wall]]\ncenter = [0.5, 0.5]\nradius = 0.5\nsolid = 'outside'\n[[wall]]\n"
        "inside = '0.04 - (x - 0.5)^2 - (y - 0.5)^2'\nvelocity = ['5*(0.5 - y)', '5*(x - 0.5)']",
        {scheme, "domain.spacing=0.03", "fluid.viscosity=0.1", "time.end=0.6",
         "exact.velocity=" + swirl});
    EXPECT_LT(final_values(source).at("velocity_error"), 0.03) << scheme;
  }
}

TEST(Walls, ReportHowDeepAParticleWentBeforeItWasPutBack) {
  // A lone particle ends a short step 0.3 Δx inside the floor, where the step began it.
  const Case source =
      open_box(2, "[[block]]\nmin = [0.5, 0]\nmax = [0.55, 0.05]\n[[wall]]\nsolid = 'outside'");
  solver::Setup setup = set_up(source, table_of(source));
  setup.state.particles.fields.set_x(0, {0.5, -0.3 * 0.05, 0});
  Engine engine(std::move(setup));
  engine.step(1e-9);
  EXPECT_NEAR(engine.state().deepest_entry, 0.3, 1e-6);
  EXPECT_EQ(engine.state().wall_contacts, 1);
  EXPECT_GT(engine.state().particles.fields.x(0)[1], 0);
}

TEST(FreeSurface, IsFoundOnlyWhereThereIsAir) {
  const auto found = [](const std::string& bodies) {
    const Case source = open_box(2, bodies, {"method.scheme=sph", "block.jitter=0.5"});
    return Engine(set_up(source, table_of(source))).settings().has_free_surface();
  };
  EXPECT_TRUE(found("[[block]]"));
  EXPECT_FALSE(found("[[block]]\n[[wall]]\nsolid = 'outside'"));
  EXPECT_TRUE(found("[[block]]\n[[wall]]\nsolid = 'outside'\nmax = [1, 9]"));
  EXPECT_TRUE(found("[[block]]\nmax = [1, 0.8]\n[[wall]]\nsolid = 'outside'"));
}

TEST(FreeSurface, StillWaterStaysStillInEveryDimension) {
  for (const int dim : {1, 2, 3}) {
    std::vector<std::string> down(dim, "0");
    down.back() = "-1";
    const std::string floor = axes(dim, dim == 1 ? "0" : "0.5", dim == 3 ? "0.5" : "0");
    const std::string probe = dim == 3 ? "[0.5, 0.5, 0]" : floor;
    for (const char* scheme : every_scheme) {
      const Case source =
          open_box(dim,
                   fmt::format("[[wall]]\nsolid = 'outside'\n[[block]]\ninside = '{} < 0.6'\n"
                               "hydrostatic = true\n[[probe]]\nname = 'p'\nat = {}\n"
                               "[[probe]]\nname = 'H'\nquantity = 'height'\nat = {}",
                               "xyz"[dim - 1], probe, probe),
                   {scheme, dim == 3 ? "domain.spacing=0.1" : "domain.spacing=0.05",
                    fmt::format("fluid.body_force=[{}]", fmt::join(down, ","))});
      Engine engine(set_up(source, table_of(source)));
      EXPECT_NEAR(probes_of(engine)["p"], 100.0 / 7 * (std::pow(1.036, 7.0 / 6) - 1), 1e-4);
      run_to_end(engine);
      EXPECT_NEAR(probes_of(engine)["p"], 0.6, 0.03) << dim << scheme;
      EXPECT_NEAR(probes_of(engine)["H"], 0.6, 0.01) << dim << scheme;
    }
  }
}

TEST(Probes, AreExactForQuadraticsAndMissingWhereDry) {
  const Case source =
      open_box(2,
               "[[block]]\nmax = [0.5, 1]\njitter = 0.3\nvelocity = ['x*y', 2]\npressure = 'y^2'\n"
               "[[probe]]\nname = 'u'\nquantity = 'velocity'\nat = [0.2, 0.4]\n"
               "[[probe]]\nname = 'p'\nfrom = [0.1, 0.5]\nto = [0.9, 0.5]\npoints = 2\n"
               "[[probe]]\nname = 'H'\nquantity = 'height'\nat = [0.9, 0]");
  Engine engine(set_up(source, table_of(source)));
  const auto values = probes_of(engine);
  EXPECT_NEAR(values.at("u_x"), 0.08, 1e-12);
  EXPECT_NEAR(values.at("u_y"), 2, 1e-12);
  EXPECT_NEAR(values.at("p_0"), 0.25, 1e-12);
  EXPECT_TRUE(std::isnan(values.at("p_1")));
  EXPECT_TRUE(std::isnan(values.at("H")));
}

TEST(Domain, CountsTheParticlesThatLeave) {
  // By t = 0.3 the block has moved six columns, and five are more than a spacing outside.
  const Case source = open_box(2, "[[block]]\nvelocity = [1, 0]", {"method.shifting=0"});
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  EXPECT_EQ(engine.state().lost_particles, 100);
  EXPECT_EQ(engine.snapshot().id.size(), 300);

  Particles more = engine.state().particles;
  more.add({}, {}, 1, 0, 1);
  EXPECT_EQ(more.id.back(), 400) << "the id of a particle that left is not used again";
}

TEST(Bodies, RefuseWhatCannotWork) {
  const std::map<std::string, std::string> errors{
      {"[[wall]]\ncenter = [0.5, 0.5]\nradius = 0.01", "gets no particle"},
      {"[[wall]]\nradius = 1\nmin = [0, 0]", "give one shape"},
      {"[[wall]]", "holds no particle"},
      {"[[block]]\ncenter = [0.5, 0.5]\nradius = 0.1", "overlaps the block at case:"},
      {"[[wall]]\nsolid = 'outside'\nvelocity = ['log(x - 0.5)', 0]", "is not finite at"},
      {"[source]\npressure = 'sqrt(y - 0.5)'", "source.pressure: is not finite at"},
      {"[[probe]]\nat = [3, 0]", "outside the domain"},
      {"[[probe]]\nname = 'time'\nat = [0, 0]", "has a column 'time' already"}};
  for (const auto& error : errors) {
    const auto start = [&] {
      const Case source = open_box(2, "[[block]]\n" + error.first);
      const Engine engine(set_up(source, table_of(source)));
    };
    EXPECT_THAT(start, test::refuses(error.second));
  }
}

TEST(Walls, KeepParticlesOutAtASharpTipAndInTheCornerOfALid) {
  for (const char* scheme : every_scheme) {
    const Case rotor = walled_case(
        2,
        "[[block]];[[wall]];solid = 'outside';center = [0, 0];radius = 0.55;[[wall]];"
        "vertices = [[-0.1, -0.15], [0.35, 0], [-0.15, 0.15]];angle = '2*t - 1 + exp(-2*t)'",
        {scheme, "fluid.viscosity=0.002", "time.end=2"});
    const Case cavity = Case::load("lid-driven-cavity",
                                   {scheme, "constants.N=12", "constants.Re=1e4", "time.end=4"});
    for (const Case& source : {rotor, cavity}) {
      Engine engine(set_up(source, table_of(source)));
      run_to_end(engine);
      EXPECT_LE(100 * engine.state().wall_contacts, engine.state().particles.size()) << scheme;
    }
  }
}

// A wall drags the fluid along, and cannot make it faster than itself.
TEST(Walls, DriveNoNoiseUnderABoundaryLayerThatIsNotResolved) {
  for (const char* scheme : every_scheme) {
    const Case source = Case::load("lid-driven-cavity",
                                   {scheme, "constants.N=12", "constants.Re=1e5", "time.end=12"});
    EXPECT_LT(final_values(source).at("max_speed"), 1) << scheme;
  }
}

}  // namespace
}  // namespace sphi::solver
