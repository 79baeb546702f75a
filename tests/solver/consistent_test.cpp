#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

/// f = (1 + k·(x − centre))^m, which has every monomial up to degree m.
struct Ridge {
  Point k;
  int m;

  double base(const Point& x) const { return 1 + dot(k, x - Point{0.5, 0.5, 0.5}); }
  double value(const Point& x) const { return std::pow(base(x), m); }
  Point gradient(const Point& x) const { return m * std::pow(base(x), m - 1) * k; }
  double laplacian(const Point& x) const {
    return m * (m - 1) * std::pow(base(x), m - 2) * dot(k, k);
  }
};

TEST(Consistent, IsExactForPolynomialsOnRandomParticles) {
  for (const auto& [dim, order] : std::vector<std::pair<int, int>>{
           {1, 0}, {1, 1}, {1, 2}, {2, 0}, {2, 1}, {2, 2}, {3, 0}, {3, 1}}) {
    SCOPED_TRACE(fmt::format("{}D, n = {}", dim, order));
    const int side = dim == 3 ? 12 : 24;
    Evaluation random(periodic_box(
        dim, side,
        {"method.scheme=sphi-consistent", "block.jitter=0.5", fmt::format("method.order={}", order),
         "method.shifting=0", "method.diffusion=0", "fluid.viscosity=1"}));
    const Ridge f{{0.7, dim > 1 ? -0.5 : 0, dim > 2 ? 0.3 : 0}, 2 * order + 2};
    Fields& fields = random.particles.fields;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      fields.p(i) = 2 * f.value(fields.x(i));
      fields.set_u(i, {f.value(fields.x(i)), 0, 0});
    }
    const Fields rates = random.rates();
    const double radius = random.right_hand_side.discretization().filters.radius;
    int checked = 0;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const Point x = fields.x(i);
      if (std::any_of(x.begin(), x.begin() + dim,
                      [&](double c) { return c < radius || c > 1 - radius; })) {
        continue;
      }
      ++checked;
      ASSERT_NEAR(rates.rho(i), -f.gradient(x)[0], 1e-12);
      ASSERT_LT(norm(rates.u(i) - (Point{f.laplacian(x), 0, 0} - 2 * f.gradient(x))), 1e-10);
    }
    EXPECT_GT(checked, 8);
  }
}

TEST(Consistent, LowersTheDegreeWhereParticlesLieOnALine) {
  const Case source =
      periodic_box(2, 20,
                   {"method.scheme=sphi-consistent", "block.max=[1, 0.05]", "time.end=0.01",
                    "method.free_surface=false", "block.velocity=['0.01*sin(2*pi*x)', 0]"});
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  EXPECT_EQ(engine.state().lowered_fits, 20 * engine.state().evaluations);
  for (const Point& u : engine.snapshot().velocity) EXPECT_LE(norm(u), 0.01);
}

TEST(Consistent, IsAsAccurateFromAPerfectLatticeAsFromJitter) {
  for (const int order : {0, 1, 2}) {
    const Overrides run{"constants.N=24", "constants.Re=1e6", "time.end=0.3",
                        fmt::format("method.order={}", order)};
    EXPECT_LT(velocity_error("taylor-green-forced", run + Overrides{"block.jitter=0"}),
              3 * velocity_error("taylor-green-forced", run));
  }
}

TEST(Consistent, ConvergesAtItsOrderIn1D) {
  for (const int order : {0, 1, 2}) {
    const Overrides wave{"method.scheme=sphi-consistent", fmt::format("method.order={}", order),
                         "time.cfl=0.1", "constants.A=1e-9"};
    const double coarse = velocity_error("sound-wave", wave + Overrides{"constants.N=24"});
    const double fine = velocity_error("sound-wave", wave + Overrides{"constants.N=48"});
    EXPECT_NEAR(std::log2(coarse / fine), 2 * order + 2, 0.3);
  }
}

TEST(Consistent, RefusesWhatItLacks) {
  const Overrides scheme{"method.scheme=sphi-consistent"};
  EXPECT_THAT([&] { periodic_box(3, 20, scheme + Overrides{"method.order=2"}); },
              test::refuses("method.order"));
  EXPECT_THAT([&] { periodic_box(2, 20, scheme + Overrides{"method.gradient=symmetric"}); },
              test::refuses("no symmetric form"));
}

TEST(Sources, AddToEachField) {
  const Case source =
      periodic_box(1, 12, {"source.velocity=[2]", "source.density=t", "source.pressure='3 + 0*x'"});
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  const Snapshot end = engine.snapshot();
  EXPECT_NEAR(end.velocity[5][0], 2, 1e-12);
  EXPECT_NEAR(end.density[5], 1.5, 1e-12);
  EXPECT_NEAR(end.pressure[5], 3, 1e-12);
}

}  // namespace
}  // namespace sphi::solver
