#include "solver/case/built_in.hpp"
#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

TEST(CaseFile, FilledInReadsBackAsItself) {
  for (const auto& [name, text] : built_in_cases()) {
    const std::string filled = Case::load(name).to_toml();
    EXPECT_EQ(Case::parse(filled).to_toml(), filled);
    EXPECT_THAT(filled, testing::HasSubstr("h_ratio"));
  }
}

TEST(CaseFile, DefaultsFollowTheScheme) {
  const Case source = periodic_box(2, 20, {"method.scheme=sph"});
  EXPECT_EQ(settings_of(source).filter.kernel, "wendland-c2");
  EXPECT_EQ(settings_of(source).method.h_ratio, 1.5);
  EXPECT_EQ(settings_of(source).method.shifting, 2);
}

TEST(CaseFile, ConstantsMayUseEachOtherInAnyOrder) {
  const Case source =
      periodic_box(1, 20, {"constants.a=2*b", "constants.b=3", "fluid.viscosity=a**2"});
  EXPECT_EQ(settings_of(source).fluid.viscosity, 36);
}

TEST(CaseFile, ErrorsNameThePlaceAndTheCause) {
  const std::map<std::string, std::string> errors{
      {"fluid.viscosty=1", "--set: fluid.viscosty: unknown key; did you mean 'viscosity'?"},
      {"fluid.viscosity=-1", "fluid.viscosity: must be at least 0"},
      {"fluid.density=nan", "fluid.density: is not finite"},
      {"fluid.density=x", "must be a constant"},
      {"method.order=1.5", "whole number"},
      {"method.scheme=spi", "is not one of"},
      {"domain.max=[1]", "has 1 entries, but the case is 2D"},
      {"block.3.jitter=0", "entries 0 to 0"},
      {"block.pressure=log(x-0.5)", "block.pressure: is not finite at x ="},
      {"block.pressure=-100", "has pressure -100"},
      {"constants.a=a", "constants.a"},
      {"method.h_ratio=6", "less than twice the support"},
      {"method.kernel=wendland-c2", "method.kernel"},
      {"time", "expected section.key=value"}};
  for (const auto& error : errors) {
    const auto start = [&] {
      const Case source = periodic_box(2, 20, {error.first});
      const Engine engine(set_up(source, table_of(source)));
    };
    EXPECT_THAT(start, test::refuses(error.second));
  }
  EXPECT_THAT([] { Case::parse("[domain]\nmin = [0]\nmx = [1]", {}, "a.toml"); },
              test::refuses("a.toml:3: domain.mx: unknown key"));
}

TEST(CaseFile, TableMustFitTheCase) {
  const test::Scratch scratch;
  const auto file =
      scratch.write("w.csv", filters::to_csv(filters::make_table("wendland-c6", 2, 2)));
  const auto start = [&](int dim, const Overrides& more) {
    const Case source = periodic_box(dim, 20, more + Overrides{"method.table=" + file.string()});
    const Engine engine(set_up(source, source.filter_table()));
  };
  EXPECT_NO_THROW(start(2, {}));
  EXPECT_THAT([&] { start(1, {}); }, test::refuses("the table is for 2D"));
  EXPECT_THAT([&] { start(2, {"method.order=1"}); }, test::refuses("of order 2"));
}

TEST(Blocks, DuplicateParticlesAreRefusedEvenAcrossAPeriodicEdge) {
  const test::Scratch scratch;
  const Case source =
      periodic_box(1, 20, {"block.file=" + scratch.write("p.csv", "x\n0\n0.5\n1\n").string()});
  EXPECT_THAT([&] { Engine(set_up(source, table_of(source))); },
              test::refuses("p.csv:4: the particle is a duplicate"));
}

TEST(Blocks, ParticleFileGivesWhatItHasAndTheBlockTheRest) {
  const test::Scratch scratch;
  scratch.write("p.csv", "x,y,u,mass\n0.25,0.5,3,2\n0.75,0.5,4,5\n");
  const auto file = scratch.write("case.toml",
                                  "[domain]\nmin = [0, 0]\nmax = [1, 1]\nspacing = 0.1\n"
                                  "[fluid]\nsound_speed = 10\n[time]\nend = 1\n"
                                  "[[block]]\nfile = 'p.csv'\nvelocity = [9, 'x']\npressure = 2\n");
  const Settings settings = settings_of(Case::load(file));
  const Particles particles = initial_particles(settings, Solids(settings));
  ASSERT_EQ(particles.size(), 2);
  EXPECT_EQ(particles.fields.u(1), (Point{4, 0.75, 0}));
  EXPECT_EQ(particles.mass[1], 5);
  EXPECT_DOUBLE_EQ(particles.fields.rho(0), std::pow(1.14, 1.0 / 7));
}

}  // namespace
}  // namespace sphi::solver
