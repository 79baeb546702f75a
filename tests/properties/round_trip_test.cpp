#include <algorithm>
#include <cmath>

#include "solver/case/settings.hpp"
#include "support/csv.hpp"
#include "support/formula.hpp"
#include "tests/properties/property.hpp"
#include "tests/solver/fixtures.hpp"

namespace sphi::test {
namespace {

double pick_double() { return std::ldexp(pick_real(-1, 1), pick(-1000, 1000)); }

/// A formula with no more brackets than precedence needs, and its value.
struct Written {
  std::string text;
  double value;
  int precedence;

  std::string within(int outer) const { return precedence < outer ? "(" + text + ")" : text; }
};

Written pick_formula(int depth, double x) {
  const int kind = pick(0, depth == 0 ? 1 : 8);
  if (kind == 0) return {"x", x, 4};
  if (kind == 1) {
    const double number = pick_real(0.001, 9);
    return {fmt::format("{}", number), number, 4};
  }
  const Written a = pick_formula(depth - 1, x);
  if (kind == 2) return {"-" + a.within(3), -a.value, 2};
  if (kind == 3) return {"sin(" + a.text + ")", std::sin(a.value), 4};
  if (kind == 4) return {a.within(4) + (pick(0, 1) == 0 ? "^2" : "**2"), a.value * a.value, 3};
  const Written b = pick_formula(depth - 1, x);
  if (kind == 5) return {a.within(0) + " + " + b.within(1), a.value + b.value, 0};
  if (kind == 6) return {a.within(0) + "-" + b.within(1), a.value - b.value, 0};
  if (kind == 7) return {a.within(1) + "*" + b.within(2), a.value * b.value, 1};
  return {a.within(1) + " / " + b.within(2), a.value / b.value, 1};
}

TEST(RoundTrip, Formula) {
  check_property(200, [] {
    const double x = pick_real(-3, 3);
    const Written written = pick_formula(4, x);
    RC_PRE(std::isfinite(written.value));
    RC_LOG() << written.text;
    RC_ASSERT(support::Formula(written.text, {"x"})(std::array{x}) == written.value);
  });
}

TEST(RoundTrip, CsvInEveryDialect) {
  check_property(200, [] {
    const char separator = std::string_view(",;\t|")[pick(0, 3)];
    const bool decimal_comma = separator != ',' && pick(0, 1) == 1;
    std::vector<double> values(pick(1, 5));
    std::string text = fmt::format("note{}x\n", separator);
    for (double& value : values) {
      value = pick_double();
      std::string number = fmt::format("{:.16e}", value);
      if (decimal_comma) std::replace(number.begin(), number.end(), '.', ',');
      text += support::csv_cell(pick_text()) + separator + number + "\n";
    }
    RC_LOG() << text;
    RC_ASSERT(support::Csv::parse(text, "a.csv", {"x"}).column("x") == values);
  });
}

TEST(RoundTrip, Table) {
  const Scratch scratch;
  check_property(30, [&] {
    const double R = pick_real(0.5, 5);
    filters::FilterTable table;
    table.kernel = "hat" + pick_text() + ")";
    table.dim = 1;
    table.order = pick(0, 20);
    table.support = R;
    table.q = {0, pick_real(0.1, 0.9) * R, R};
    for (const double q : table.q) {
      table.w.push_back((1 - q / R) / R);
      table.dw_dq.push_back(-1 / (R * R));
      table.phi.push_back(pick_double());
      table.dphi_dq.push_back(pick_double());
    }
    const std::string text = filters::to_csv(table);
    const auto read = filters::read_table(scratch.write("t.csv", text));
    RC_ASSERT(read.phi == table.phi);
    RC_ASSERT(filters::to_csv(read) == text);
  });
}

TEST(RoundTrip, CaseFile) {
  check_property(30, [] {
    const std::string title = "t" + pick_text() + "t";
    const double viscosity = std::abs(pick_double());
    const auto first =
        solver::periodic_box(pick(1, 3), pick(12, 50),
                             {"title=" + title, fmt::format("fluid.viscosity={:.16e}", viscosity)});
    const auto second = solver::Case::parse(first.to_toml());
    RC_ASSERT(second.to_toml() == first.to_toml());
    RC_ASSERT(settings_of(second).fluid.viscosity == viscosity);
    RC_ASSERT(settings_of(second).domain.spacing == settings_of(first).domain.spacing);
    RC_ASSERT(settings_of(second).title == title);
  });
}

}  // namespace
}  // namespace sphi::test
