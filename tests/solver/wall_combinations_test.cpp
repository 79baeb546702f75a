// Small flows with exact answers, over random choices of all that a user may choose.
#include <fmt/ranges.h>

#include <regex>

#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

/// Case files in the units L, U and R of length, speed and density, with the origin at (X, Y).
/// In their formulas, XI and ETA are x and y in those units, from that origin.
class WallCombination {
 public:
  explicit WallCombination(unsigned seed) : random_(seed) {
    scheme = pick({"sph", "sphi", "sphi-consistent"});
    slip_ = pick({false, true});
    const auto [L, U, R] =
        pick<Point>({{1, 1, 1}, {0.05, 0.3, 1000}, {2e-5, 1e-3, 13500}, {300, 8, 1.2}});
    const double origin = pick({0.0, -3.7, 2e4});
    head_ = fmt::format(
        "[constants]\nL = {}\nU = {}\nR = {}\nX = {}\nY = {}\n[method]\nscheme = '{}'\n"
        "viscous_term = '{}'\n[time]\nend = '0.3*L/U'\n"
        "[fluid]\ndensity = 'R'\nsound_speed = '10*U'\nviscosity = '0.1*U*L'\n",
        L, U, R, origin * L, -origin * L / 3, scheme, pick({"laplacian", "stress"}));
    speed = U;
    const int flow = pick({0, 1, 2});
    text = flow == 0 ? turning_tank() : flow == 1 ? still_tank() : channel();
    text = std::regex_replace(text, std::regex("XI"), "((x - X)/L)");
    text = std::regex_replace(text, std::regex("ETA"), "((y - Y)/L)");
  }

  std::string scheme, text;
  std::string refusal;  ///< a part of the message, if the case cannot work
  double speed = 0;
  bool is_still = false;

 private:
  template <class Value>
  Value pick(std::initializer_list<Value> options) {
    return options.begin()[random_() % options.size()];
  }

  static std::string at(double xi, double eta) {
    return fmt::format("['X + {}*L', 'Y + {}*L']", xi, eta);
  }

  static std::string regular_polygon(int sides, double radius, double tilt) {
    std::vector<std::string> vertices;
    for (int k = 0; k < sides; ++k) {
      const double angle = tilt + 2 * std::numbers::pi * k / sides;
      vertices.push_back(at(radius * std::cos(angle), radius * std::sin(angle)));
    }
    return fmt::format("vertices = [{}]", fmt::join(vertices, ", "));
  }

  std::string tank(const std::string& shape) const {
    return fmt::format(
        "[domain]\nmin = {}\nmax = {}\nspacing = 'L/10'\n[[wall]]\n{}\nsolid = 'outside'\n"
        "slip = {}\n",
        at(-1.2, -1.2), at(1.2, 1.2), shape, slip_);
  }

  std::string round_shape(double tilt) {
    return pick<std::string>({fmt::format("center = {}\nradius = 'L'", at(0, 0)),
                              "inside = 'XI^2 + ETA^2 < 1'", regular_polygon(720, 1, tilt)});
  }

  /// Rigid rotation, on the isentrope. A slip wall need not turn along.
  std::string turning_tank() {
    const std::string u = "velocity = ['-U*ETA', 'U*XI']\n";
    return head_ + tank(round_shape(pick({0.0, 0.3}))) + (slip_ ? "" : u) + "[[block]]\n" + u +
           "pressure = '100*R*U^2/7*((1 + 3*(XI^2 + ETA^2 - 0.5)/100)^(7/6) - 1)'\n[exact]\n" + u;
  }

  /// A full tank under a force from any side.
  std::string still_tank() {
    is_still = true;
    const double tilt = pick({0.0, 0.3, std::numbers::pi / 4});
    const double down = pick({0.0, 0.9});
    const auto shape = pick<std::string>(
        {round_shape(tilt), regular_polygon(4, 1.1, tilt), regular_polygon(3, 1.15, tilt),
         fmt::format("min = {}\nmax = {}", at(-0.83, -0.7), at(0.9, 0.66))});
    return head_ + fmt::format("body_force = ['U^2/L*sin({0})', '-U^2/L*cos({0})']\n", down) +
           tank(shape) + "[[block]]\nhydrostatic = true\n[exact]\nvelocity = [0, 0]\n";
  }

  /// The slowest viscous mode of a channel of unit width, between the periodic images of one wall.
  std::string channel() {
    const double slope = pick({0.0, 0.5, 1.0});
    const double thickness = pick({0.5, 1.5, 7.0, 12.0}) / 12;
    if (thickness < 1.0 / 12) refusal = "thick at";
    const double c = 1 / std::hypot(1, slope);
    const double period = (1 + thickness) / c;
    const double length = slope == 0 ? 1 : period / slope;
    const std::string height = fmt::format("mod(ETA - {}*XI, {})*{}", slope, period, c);
    const double rise = slope * length;
    const auto shape = pick<std::string>(
        {fmt::format("inside = '{} > 1'", height),
         slope == 0
             ? fmt::format("min = {}\nmax = {}", at(0, 1), at(length, period))
             : fmt::format("vertices = [{}, {}, {}, {}]", at(0, 1 / c), at(length, rise + 1 / c),
                           at(length, rise + period), at(0, period))});
    const std::string u =
        fmt::format("velocity = ['{1}*{0}', '{2}*{0}']\n",
                    fmt::format("U*exp(-0.1*pi^2*t*U/L)*{}(pi*{})", slip_ ? "cos" : "sin", height),
                    c, c * slope);
    return head_ + fmt::format(
                       "[domain]\nmin = {}\nmax = {}\nperiodic = [true, true]\nspacing = 'L/12'\n"
                       "[[wall]]\n{}\nslip = {}\n[[block]]\n{}[exact]\n{}",
                       at(0, 0), at(length, period), shape, slip_, u, u);
  }

  std::mt19937 random_;
  bool slip_ = false;
  std::string head_;
};

TEST(Walls, AreRightOrRefusedInEveryCombination) {
  std::map<std::string, filters::FilterTable> tables;
  for (unsigned seed = 1; seed <= 72; ++seed) {
    const WallCombination combination(seed);
    SCOPED_TRACE(fmt::format("seed {}\n{:.900}", seed, combination.text));
    const Case source = Case::parse(combination.text);
    if (!tables.contains(combination.scheme)) tables[combination.scheme] = table_of(source);
    const auto run = [&] {
      Engine engine(set_up(source, tables.at(combination.scheme)));
      run_to_end(engine);
      // The limits of the channel at 20 across, times (20/12)⁴ and (20/12)². For still water, that
      // of the hydrostatic tank, on the rms speed.
      const double limit = combination.scheme == "sphi-consistent" ? 4e-4 : 2.8e-2;
      EXPECT_LT(errors(engine)[0].second, combination.is_still ? 0.01 * combination.speed : limit);
      EXPECT_EQ(engine.state().wall_contacts, 0);
      EXPECT_FALSE(engine.settings().has_free_surface());
    };
    if (combination.refusal.empty()) {
      EXPECT_NO_THROW(run());
    } else {
      EXPECT_THAT(run, test::refuses(combination.refusal));
    }
  }
}

}  // namespace
}  // namespace sphi::solver
