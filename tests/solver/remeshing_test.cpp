#include <numeric>

#include "solver/remeshing/spline_transfer.hpp"
#include "tests/solver/wall_cases.hpp"

namespace sphi::solver {
namespace {

const Overrides remeshed{"method.remesh=true"};

double mass_in(const Engine& engine) {
  const std::vector<double>& mass = engine.state().particles.mass;
  return parallel_sum(mass.size(), [&](std::size_t i) { return mass[i]; }).value();
}

TEST(SplineTransfer, KeepsSevenMomentsOfAParticle) {
  const Domain domain{2, {{-20, -30, 0}, {20, 30, 0}}, {true, true}, 1};
  Fields particle(2, 1);
  particle.set_x(0, {0.83, -1.4, 0});
  Amounts carried(1, 1);
  carried.values = {3};
  const Amounts shared = share_among_cells(domain, {0, 60}, particle, carried);
  const Lattice lattice(domain.box, 2, 1);
  for (int power = 0; power <= 7; ++power) {
    double moment = 0;
    for (std::size_t k = 0; k < lattice.size(); ++k) {
      moment += shared.values[k] * std::pow(lattice[k][0] + lattice[k][1] / 2, power);
    }
    EXPECT_NEAR(moment, 3 * std::pow(0.83 - 0.7, power), 1e-10) << power;
  }
}

// The symmetric form keeps momentum itself, so any change would be the remeshing's.
TEST(Remeshing, KeepsMassAndMomentumToRoundOff) {
  for (const int dim : {1, 2, 3}) {
    const Case source = periodic_box(
        dim, dim < 3 ? 24 : 10,
        remeshed + Overrides{"method.scheme=sph", "method.gradient=symmetric", "time.end=0.1",
                             "block.density='1 + 0.3*sin(2*pi*x)'",
                             "block.velocity=" + axes(dim, "'3 + sin(2*pi*x)'", "'cos(2*pi*x)'")},
        0.83);
    Engine engine(set_up(source, table_of(source)));
    const double mass = mass_in(engine);
    const NamedValues before = totals(engine);
    run_to_end(engine);
    EXPECT_GT(engine.state().remeshing.count, 3);
    EXPECT_NEAR(mass_in(engine), mass, 1e-14);
    for (int a = 1; a <= dim; ++a) EXPECT_NEAR(totals(engine)[a].second, before[a].second, 1e-13);
  }
}

TEST(Remeshing, WaitsForStrainAndThenGivesNewIds) {
  const auto run = [](const std::string& u) {
    const Case source = periodic_box(
        2, 32, remeshed + Overrides{"method.scheme=sph", "time.cfl=0.2", "block.velocity=" + u});
    Engine engine(set_up(source, table_of(source)));
    while (engine.state().time < 0.6 && engine.state().remeshing.count == 0) engine.step(0.6);
    return engine.snapshot();
  };
  EXPECT_EQ(run("[2, -3]").id.back(), 1023);
  // A shear γ stretches a diagonal by γ/2, which is 0.05 at this time.
  const Snapshot sheared = run("['sin(2*pi*y)/(2*pi)', 0]");
  EXPECT_NEAR(sheared.time, 0.1, 0.004);
  EXPECT_EQ(sheared.id[33], 1024 + 33);
  EXPECT_EQ(sheared.position[33], (Point{1.5 / 32, 1.5 / 32, 0}));
}

// A tilted shear wave in water, in metres, in a box that the spacing does not divide.
TEST(Remeshing, ReportsTheEnergyThatViscosityRemoves) {
  const Case source = Case::parse(
      "[constants]\nkx = '2*pi/0.004'\nky = '2*pi/0.003'\nrate = '1e-6*(kx^2 + ky^2)'\n"
      "[domain]\nmin = [7, -1]\nmax = [7.004, -0.997]\nperiodic = [true, true]\nspacing = 1.1e-4\n"
      "[fluid]\ndensity = 1000\nsound_speed = 0.05\nviscosity = 1e-6\n[method]\nremesh = true\n"
      "[[block]]\nvelocity = ['0.004*sin(kx*x + ky*y)', '-0.003*sin(kx*x + ky*y)']\n"
      "[exact]\nvelocity = ['0.004*exp(-rate*t)*sin(kx*x + ky*y)',\n"
      "  '-0.003*exp(-rate*t)*sin(kx*x + ky*y)']\n[time]\nend = '0.5/rate'");
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  const double first_energy = 1000 * 0.004 * 0.003 * 0.005 * 0.005 / 4;
  const Remeshing& removed = engine.state().remeshing;
  EXPECT_GT(removed.count, 3);
  EXPECT_LT(errors(engine)[0].second, 1e-3);
  EXPECT_NEAR(removed.energy_removed_by_viscosity / first_energy, 1 - std::exp(-1), 1e-3);
  EXPECT_LT(std::abs(removed.energy_removed) / first_energy, 1e-4);
}

// Without viscosity a parallel flow is steady, so remeshing alone changes its energy.
TEST(Remeshing, ReportsTheEnergyThatItRemoves) {
  const Case source = periodic_box(
      2, 16, remeshed + Overrides{"block.velocity=['sin(10*pi*y)', 0]", "time.end=0.1"});
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  const double lost = 0.25 - totals(engine)[0].second;
  EXPECT_GT(lost, 0.01);
  EXPECT_NEAR(engine.state().remeshing.energy_removed, lost, 1e-10);
}

TEST(Remeshing, StartsFromAFileOrFromSeveralBlocks) {
  std::string rows = "x,y\n";
  for_each_offset(2, 12, [&](const Point& k) {
    rows += fmt::format("{},{}\n", (k[0] + 12.5 + 0.3 * std::sin(7 * k[1] + k[0])) / 25,
                        (k[1] + 12.5 + 0.3 * std::sin(5 * k[0] + k[1])) / 25);
  });
  const test::Scratch scratch;
  const Overrides flow{"block.velocity=['sin(2*pi*y)', 0]", "exact.velocity=['sin(2*pi*y)', 0]",
                       "time.end=0.1"};
  const Overrides file{"block.file=" + scratch.write("rows.csv", rows).string()};
  EXPECT_LT(final_values(periodic_box(2, 25, remeshed + flow + file)).at("velocity_error"), 1e-4);

  const Case halves = walled_case(2, "[[block]];min = [0, -0.6];[[block]];max = [0, 0.6]",
                                  remeshed + Overrides{"domain.periodic=[true, true]"});
  const Snapshot start = Simulation(halves, table_of(halves)).snapshot();
  EXPECT_NEAR(norm(start.position[0] - Point{-0.575, -0.575, 0}), 0, 1e-15);
  EXPECT_EQ(start.id.back(), 24 * 24 - 1);
}

TEST(Remeshing, CarriesNothingAcrossAThinWall) {
  const Case source = walled_case(
      2,
      "[[wall]];solid = 'outside';[[wall]];inside = '0.025 - abs(sqrt(x^2 + y^2) - 0.35)';"
      "[[block]];velocity = ['-y*max(0, 1 - (x^2 + y^2)/0.11)', 'x*max(0, 1 - (x^2 + y^2)/0.11)']",
      remeshed + Overrides{"fluid.viscosity=0.01", "time.end=0.3"});
  Engine engine(set_up(source, table_of(source)));
  const double mass = mass_in(engine);
  run_to_end(engine);
  EXPECT_GT(engine.state().remeshing.count, 1);
  EXPECT_NEAR(mass_in(engine), mass, 1e-14);
  const Snapshot end = engine.snapshot();
  for (std::size_t i = 0; i < end.id.size(); ++i) {
    if (norm(end.position[i]) > 0.35) {
      ASSERT_LT(norm(end.velocity[i]), 1e-9) << i;
    }
  }
}

TEST(Remeshing, KeepsPoiseuilleFlowInAPipe) {
  const std::string u = "[0, 0, '1 - 4*(x^2 + y^2)']";
  const Case source = walled_case(
      3, "[[wall]];inside = 'sqrt(x^2 + y^2) - 0.5';[[block]];velocity = " + u,
      remeshed + Overrides{"domain.min=[-0.6, -0.6, 0]", "domain.max=[0.6, 0.6, 0.5]",
                           "domain.spacing=0.0625", "domain.periodic=[false, false, true]",
                           "fluid.viscosity=0.05", "fluid.body_force=[0, 0, 0.8]",
                           "method.scheme=sphi-consistent", "exact.velocity=" + u, "time.end=0.1"});
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  EXPECT_GT(engine.state().remeshing.count, 1);
  EXPECT_LT(errors(engine)[0].second, 1e-3);
}

TEST(Remeshing, KeepsAStandingSoundWaveBetweenWallsIn1D) {
  for (const char* scheme : every_scheme) {
    const Case source =
        walled_case(1, "[[wall]];solid = 'outside';[[block]];velocity = ['0.01*cos(pi*x/1.2)']",
                    remeshed + Overrides{scheme, "domain.spacing=0.02", "method.remesh_strain=1e-4",
                                         "method.diffusion=0", "time.end='1.2/14'",
                                         "exact.velocity=['0.01*cos(pi*x/1.2)*cos(pi*t*14/1.2)']"});
    Engine engine(set_up(source, table_of(source)));
    run_to_end(engine);
    EXPECT_GT(engine.state().remeshing.count, 5);
    EXPECT_LT(errors(engine)[0].second, 5e-3) << scheme;
  }
}

TEST(Remeshing, RefusesAFreeSurface) {
  const auto start = [](const Overrides& overrides) {
    const Case source = Case::load("hydrostatic-tank", remeshed + overrides);
    set_up(source, table_of(source));
  };
  for (const std::string surface : {"auto", "true", "false"}) {
    EXPECT_THAT([&] { start({"method.free_surface=" + surface}); },
                test::refuses("free surface cannot be remeshed"));
  }
}

}  // namespace
}  // namespace sphi::solver
