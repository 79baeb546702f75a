#include "validation/figures/figures.hpp"

#include <cmath>
#include <numbers>

#include "support/csv.hpp"
#include "tests/scratch.hpp"

namespace sphi::validation {
namespace {

TEST(Figures, PrintedPairIsThePapersOwnPlotFormula) {
  const test::Scratch scratch;
  support::HtmlPage page("");
  add_filter_pair(page, scratch / "");
  const auto csv = support::Csv::read(scratch / "filter_pair_printed.csv", {"q"});
  const auto q = csv.column("q");
  const auto phi = csv.column("φ₂ as printed");
  ASSERT_GT(q.size(), 100);
  const double alpha = 2.1740214;
  const double a = 1 / (2 * std::numbers::pi * alpha);
  for (std::size_t k = 0; k < q.size(); ++k) {
    const double s = q[k] * q[k];
    const double edge = 1 - s / 4;
    const double quintic = ((((2 * s - 207) * s + 3844) * s - 18111) * s + 8808) * s - 528;
    const double formula = std::pow(edge / (1 + s), 6) +
                           7.5 * a * std::pow(edge, 4) * (s * s - 30 * s + 4) / std::pow(1 + s, 8) -
                           15.0 / 8 * a * a * edge * edge * quintic / std::pow(1 + s, 10);
    ASSERT_NEAR(phi[k], alpha * formula, 1e-5) << q[k];
  }
}

TEST(Figures, AgreeWithThePaperButForItsTwoWrongCells) {
  const test::Scratch scratch;
  const std::string html = support::read_text(write_figures(scratch / "out"));
  EXPECT_THAT(html, testing::ContainsRegex("(<img .*){5}"));

  const auto moments = support::Csv::read(scratch / "out/moments.csv", {"printed"});
  const auto printed = moments.column("printed");
  const auto ours = moments.column("rational_9");
  std::vector<double> wrong;
  for (std::size_t k = 0; k < ours.size(); ++k) {
    if (std::abs(printed[k] / ours[k] - 1) > 0.0011) wrong.push_back(printed[k]);
  }
  EXPECT_THAT(wrong, testing::ElementsAre(0.0578682, 0.440901));

  const auto constants = support::Csv::read(scratch / "out/constants.csv", {"shared_digits"});
  EXPECT_THAT(constants.column("shared_digits"),
              testing::AllOf(testing::SizeIs(10), testing::Each(testing::Ge(55))));
}

}  // namespace
}  // namespace sphi::validation
