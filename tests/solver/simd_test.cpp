#include <fmt/ranges.h>

#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

/// The fields after two steps with each instruction set: the scalar path's first.
std::vector<std::vector<double>> fields_by_simd(const std::string& name,
                                                const Overrides& overrides) {
  std::vector<std::vector<double>> results;
  for (const Simd simd : available_simd()) {
    const std::string option = "method.simd=" + std::string(vector_code(simd).name);
    const Case source = Case::load(name, overrides + Overrides{option, "block.jitter=0.2"});
    Engine engine(set_up(source, table_of(source)));
    // Steps of a given length: the stable one is measured, and so has round-off of its own.
    engine.step(1e-3);
    engine.step(2e-3);
    const auto values = engine.state().particles.fields.values();
    results.emplace_back(values.begin(), values.end());
  }
  return results;
}

void expect_paths_agree(const std::string& name, const Overrides& overrides) {
  const auto results = fields_by_simd(name, overrides);
  for (const auto& fields : results) {
    EXPECT_THAT(fields, testing::Pointwise(testing::DoubleNear(1e-11), results.front()))
        << name << " " << fmt::format("{}", fmt::join(overrides, " "));
  }
}

TEST(VectorPaths, AgreeWithTheScalarOneInEveryDimension) {
  for (const std::string scheme : {"sph", "sphi", "sphi-consistent"}) {
    const Overrides method{"method.scheme=" + scheme};
    expect_paths_agree("sound-wave", method + Overrides{"constants.A=0.01", "constants.N=21"});
    expect_paths_agree("taylor-green", method + Overrides{"constants.N=13"});
    expect_paths_agree("abc-flow", method + Overrides{"constants.N=7", "method.h_ratio=1.6"});
  }
}

TEST(VectorPaths, AgreeAtWallsAndFreeSurfaces) {
  for (const std::string scheme : {"sph", "sphi", "sphi-consistent"}) {
    const Overrides small{"method.scheme=" + scheme, "constants.N=13"};
    expect_paths_agree("lid-driven-cavity", small);
    expect_paths_agree("hydrostatic-tank", small + Overrides{"wall.slip=false"});
  }
}

TEST(VectorPaths, AgreeOnEveryOption) {
  for (const char* option : {"method.gradient=symmetric", "method.viscous_term=stress",
                             "method.volume=kernel", "method.kernel=quintic-spline"}) {
    expect_paths_agree("taylor-green", {"constants.N=15", option});
  }
}

TEST(VectorPaths, EvaluateTablesAsTheProfileDoes) {
  for (const char* kernel : {"wendland-c6", "quintic-spline"}) {
    const Profile profile = FilterPair::from(filters::make_table(kernel, 2, 1), 0.3, true).phi;
    std::vector<double> r(256);
    for (std::size_t k = 0; k < r.size(); ++k) r[k] = profile.radius * static_cast<double>(k) / 240;
    for (const Simd simd : available_simd()) {
      std::vector<double> values = r;
      vector_code(simd).evaluate_profile(profile, values);
      for (std::size_t k = 0; k < r.size(); ++k) {
        ASSERT_NEAR(values[k], profile(r[k]), 1e-13 * profile(0)) << kernel << " " << k;
      }
    }
  }
}

}  // namespace
}  // namespace sphi::solver
