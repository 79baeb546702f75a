#include <cmath>
#include <numbers>

#include <mpfr.h>
#include <nlohmann/json.hpp>

#include <sphi/spectral/spectrum.hpp>

#include "tests/scratch.hpp"

namespace sphi::spectral {
namespace {

using test::refuses;

nlohmann::json reference(const std::string& name) {
  return nlohmann::json::parse(support::read_text(SPHI_SOURCE_DIR "/tests/spectral/" + name));
}

std::string rounded(const std::string& decimal, int digits) {
  mpfr_t x;
  mpfr_init2(x, 2000);
  mpfr_set_str(x, decimal.c_str(), 10, MPFR_RNDN);
  std::string text(400, '\0');
  text.resize(mpfr_snprintf(text.data(), text.size(), "%#.*RNg", digits, x));
  mpfr_clear(x);
  return text;
}

TEST(Spectrum, MatchesAnIndependentComputationTo200Digits) {
  const auto expected = reference("spectrum_wendland_c6_2d.json");
  for (int n = 0; n <= 3; ++n) {
    const Spectrum s = compute_spectrum("wendland-c6", 2, n, 200);
    const auto value = [&](const char* key) {
      return rounded(expected[std::to_string(n)][key], 200);
    };
    EXPECT_EQ(s.dissipation_restored, value("dissipation_restored"));
    EXPECT_EQ(s.dissipation_total, value("dissipation_total"));
    EXPECT_EQ(s.instability_restored, value("instability_restored"));
    EXPECT_EQ(s.instability_total, value("instability_total"));
    EXPECT_EQ(s.c_dissipation, value("c_dissipation"));
    EXPECT_EQ(s.c_instability, value("c_instability"));
  }
}

TEST(Spectrum, MatchesThePapersConstantsTo55Digits) {
  const auto paper = reference("paper_constants.json");
  for (int n = 0; n <= 3; ++n) {
    const Spectrum s = compute_spectrum("wendland-c6", 2, n, 55);
    const std::string letter(1, static_cast<char>('A' + n));
    EXPECT_EQ(s.dissipation_restored, rounded(paper["K" + letter], 55));
    EXPECT_EQ(s.instability_restored, rounded(paper["P" + letter], 55));
  }
}

TEST(Spectrum, OfTheCubicSplineIn1DIsSincToTheFourthWithItsExactZero) {
  const Spectrum s = compute_spectrum("cubic-spline", 1, 1, 17, {.k_max = "2*pi", .points = 5});
  for (std::size_t i = 1; i < 4; ++i) {
    const double k = std::stod(s.k[i]);
    const double w_hat = std::pow(std::sin(k / 2) / (k / 2), 4);
    EXPECT_NEAR(std::stod(s.w_hat[i]), w_hat, 1e-15);
    EXPECT_NEAR(std::stod(s.phi_hat[i]), (1 + k * k / 3) * w_hat, 1e-15);
  }
  EXPECT_EQ(s.w_hat[4], "0");
}

// T² = exp(−k²), so 2 ∫_0^2 k T² dk = 1 − e⁻⁴ and 2 ∫_0^2 T² dk = √π erf 2.
TEST(Spectrum, TakesTheCutoffAndTheExponents) {
  const Spectrum s = compute_spectrum(
      "gaussian", 1, 0, 17,
      {.cutoff = "2", .dissipation_exponent = "-1", .instability_exponent = "-4/2"});
  EXPECT_NEAR(std::stod(s.dissipation_restored), 1 - std::exp(-4), 1e-15);
  EXPECT_NEAR(std::stod(s.c_instability), std::sqrt(std::numbers::pi) * std::erf(2) / 4, 1e-15);
}

TEST(Spectrum, OfAFormulaIsTheHannWindows) {
  const Spectrum s =
      compute_spectrum("cos(pi*q/2)^2", 1, 0, 16, {.support = 1, .k_max = "2", .points = 2});
  EXPECT_NEAR(std::stod(s.w_hat[1]), std::sin(2) / 2 / (1 - std::pow(2 / std::numbers::pi, 2)),
              1e-15);
}

TEST(Spectrum, RefusesBadOptions) {
  const auto with = [](const SpectrumOptions& options) {
    return [options] { compute_spectrum("wendland-c6", 2, 1, 10, options); };
  };
  EXPECT_THAT(with({.cutoff = "0"}), refuses("the cut-off must be"));
  EXPECT_THAT(with({.cutoff = "0/0"}), refuses("the cut-off must be"));
  EXPECT_THAT(with({.k_max = "2*"}), refuses("the largest k"));
  EXPECT_THAT(with({.k_max = "abs(2)"}), refuses("must be a constant"));
  EXPECT_THAT(with({.points = 1}), refuses("points"));
  EXPECT_THAT(with({.dissipation_exponent = "-4"}), refuses("converge"));
  EXPECT_THAT([] { compute_spectrum("wendland-c6", 2, 4, 10); }, refuses("too rough"));
}

}  // namespace
}  // namespace sphi::spectral
