// A flow does not depend on where the origin is, or on the units that describe it.
#include <fmt/ranges.h>

#include <cmath>

#include "tests/properties/property.hpp"
#include "tests/solver/fixtures.hpp"

namespace sphi::test {
namespace {

/// The units of length, speed and density, and the origin in units of length.
struct Frame {
  double L = 1, U = 1, R = 1;
  std::array<double, 2> origin{};
};

constexpr std::string_view vortices = R"toml(
[domain]
min = ["X", "Y"]
max = ["X + L", "Y + L"]
periodic = [true, true]
spacing = "L/14"
[[block]]
jitter = 0.1
velocity = ["U*sin(2*pi*(y - Y)/L)", "U*cos(2*pi*(x - X)/L)"]
pressure = "R*U^2*cos(2*pi*(x - X)/L)"
)toml";

constexpr std::string_view sloshing_tank = R"toml(
[domain]
min = ["X", "Y"]
max = ["X + L", "Y + L"]
spacing = "L/14"
[[wall]]
max = ["X + L", "Y + 9*L"]
solid = "outside"
[[block]]
max = ["X + L", "Y + L/2"]
hydrostatic = true
velocity = ["0.3*U*sin(pi*(x - X)/L)", 0]
)toml";

solver::Case case_in(const Frame& frame, std::string_view flow, const std::string& scheme) {
  return solver::Case::parse(
      fmt::format("{}[constants]\nL = {}\nU = {}\nR = {}\nX = {}\nY = {}\n[method]\nscheme = '{}'\n"
                  "[fluid]\ndensity = 'R'\nsound_speed = '10*U'\nviscosity = '0.01*U*L'\n"
                  "body_force = [0, '-U^2/L']\n[time]\nend = '0.04*L/U'\n",
                  flow, frame.L, frame.U, frame.R, frame.origin[0] * frame.L,
                  frame.origin[1] * frame.L, scheme));
}

/// Each particle's position, velocity, pressure and density at the end, without dimensions.
std::vector<double> flow_at_end(const solver::Case& source, const filters::FilterTable& table,
                                const Frame& frame) {
  solver::Engine engine(set_up(source, table));
  solver::run_to_end(engine);
  const solver::Snapshot end = engine.snapshot();
  std::vector<double> values;
  for (std::size_t i = 0; i < end.id.size(); ++i) {
    for (int a = 0; a < 2; ++a) {
      values.push_back(end.position[i][a] / frame.L - frame.origin[a]);
      values.push_back(end.velocity[i][a] / frame.U);
    }
    values.push_back(end.pressure[i] / (frame.R * frame.U * frame.U));
    values.push_back(end.density[i] / frame.R);
  }
  return values;
}

class Invariance : public testing::TestWithParam<std::tuple<std::string, bool>> {
 protected:
  static void expect_same_flow(Frame (*pick_frame)()) {
    const std::string scheme = std::get<0>(GetParam());
    const std::string_view flow = std::get<1>(GetParam()) ? sloshing_tank : vortices;
    const solver::Case plain = case_in({}, flow, scheme);
    const filters::FilterTable table = solver::table_of(plain);
    const std::vector<double> expected = flow_at_end(plain, table, {});
    ASSERT_FALSE(expected.empty());
    check_property(4, [&] {
      const Frame frame = *rc::gen::noShrink(rc::gen::exec(pick_frame));
      RC_LOG() << fmt::format("L {} U {} R {} origin {}", frame.L, frame.U, frame.R,
                              fmt::join(frame.origin, " "));
      const std::vector<double> values = flow_at_end(case_in(frame, flow, scheme), table, frame);
      RC_ASSERT(values.size() == expected.size());
      // Positions round to 1e-16 · 20 · 14 spacings, and the pressure has a factor (c/U)² = 100.
      for (std::size_t k = 0; k < values.size(); ++k) {
        RC_ASSERT(std::abs(values[k] - expected[k]) < 1e-10);
      }
    });
  }
};

TEST_P(Invariance, UnderTranslation) {
  expect_same_flow([] { return Frame{.origin = {pick_real(-20, 20), pick_real(-20, 20)}}; });
}

TEST_P(Invariance, UnderAChangeOfUnits) {
  expect_same_flow([] {
    const auto unit = [] { return std::pow(10.0, pick_real(-6, 6)); };
    return Frame{unit(), unit(), unit()};
  });
}

INSTANTIATE_TEST_SUITE_P(SchemesAndWalls, Invariance,
                         testing::Combine(testing::Values("sph", "sphi", "sphi-consistent"),
                                          testing::Bool()));

}  // namespace
}  // namespace sphi::test
