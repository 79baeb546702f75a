#include <gmock/gmock.h>

#include <boost/multiprecision/mpfr.hpp>
#include <future>
#include <nlohmann/json.hpp>
#include <sphi/filters/moments.hpp>

#include "tests/scratch.hpp"

namespace sphi::filters {
namespace {

using test::refuses;
using testing::ElementsAre;
using Wide = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<250>,
                                           boost::multiprecision::et_off>;

void expect_digits(const std::string& text, const Wide& expected, int digits) {
  EXPECT_TRUE(abs(Wide(text) / expected - 1) < pow(Wide(10), 1 - digits))
      << text << " should be " << expected.str(digits);
}

// moments.json comes from an independent computation, printed to 60 digits.
TEST(Moments, MatchTheReferenceValues) {
  const auto entries =
      nlohmann::json::parse(support::read_text(SPHI_SOURCE_DIR "/tests/filters/moments.json"));
  ASSERT_EQ(entries.size(), 5);
  for (const auto& entry : entries) {
    const std::string kernel = entry["kernel"];
    SCOPED_TRACE(kernel);
    const Moments moments = compute_moments(kernel, entry["dim"], 1, 8, 60);
    expect_digits(moments.normalization, Wide(entry["normalization"].get<std::string>()), 60);
    for (const auto& [name, values] : {std::pair{"J", moments.J},
                                       {"Theta", moments.Theta},
                                       {"M", moments.M},
                                       {"M_tilde", moments.M_tilde},
                                       {"L", moments.L}}) {
      ASSERT_EQ(values.size(), entry[name].size());
      for (std::size_t k = 0; k < values.size(); ++k) {
        expect_digits(values[k], Wide(entry[name][k].get<std::string>()), 60);
      }
    }
  }
}

// In every dimension M_k = (−1)^k Γ(k + 1/2)/Γ(1/2) and M̃_k = 2^k M_k. The recurrence cancels here.
TEST(Moments, MatchTheGaussiansClosedForms) {
  const Wide root_pi = sqrt(acos(Wide(-1)));
  for (int dim = 1; dim <= 3; ++dim) {
    const Moments moments = compute_moments("gaussian", dim, 1, 20, 30);
    expect_digits(moments.normalization, pow(root_pi, -dim), 30);
    for (std::size_t k = 0; k < 20; ++k) {
      const Wide gamma = tgamma(Wide(k) + 0.5);
      const Wide M = pow(Wide(-1), k) * gamma / root_pi;
      const Wide Theta = 2 * pow(root_pi, dim - 1) * gamma / tgamma(Wide(2 * k + dim) / 2);
      expect_digits(moments.Theta[k], Theta, 30);
      expect_digits(moments.M[k], M, 30);
      expect_digits(moments.M_tilde[k], pow(Wide(2), k) * M, 30);
      expect_digits(moments.L_approx[k], abs(M) * (1 - 2 * Wide(k)) / Theta, 30);
    }
  }
}

TEST(Moments, HoldToHundredsOfDigits) {
  expect_digits(compute_moments("wendland-c6", 2, 1, 3, 240).M[2], Wide(3879) / 41650, 240);
  // 2π ∫ q (4 − q²)/(4 + q²) dq = 4π (2 ln 2 − 1)
  expect_digits(compute_moments("rational:1", 2, 0, 1, 240).normalization,
                1 / (4 * acos(Wide(-1)) * (2 * log(Wide(2)) - 1)), 240);
}

// The constants that the SPH literature gives for these forms.
TEST(Moments, NormalizeAsPublished) {
  const Wide pi = acos(Wide(-1));
  const std::vector<std::pair<std::string, std::vector<Wide>>> constants{
      {"wendland-c2", {Wide(5) / 8, 7 / (4 * pi), 21 / (16 * pi)}},
      {"wendland-c4", {Wide(3) / 4, 9 / (4 * pi), 495 / (256 * pi)}},
      {"wendland-c6", {Wide(55) / 64, 39 / (14 * pi), 1365 / (512 * pi)}},
      {"cubic-spline", {Wide(1) / 6, 5 / (14 * pi), 1 / (4 * pi)}},
      {"quartic-spline", {Wide(1) / 24, 96 / (1199 * pi), 1 / (20 * pi)}},
      {"quintic-spline", {Wide(1) / 120, 7 / (478 * pi), 1 / (120 * pi)}}};
  for (const auto& [kernel, by_dim] : constants) {
    for (int dim = 1; dim <= 3; ++dim) {
      expect_digits(compute_moments(kernel, dim, 0, 1, 40).normalization, by_dim[dim - 1], 40);
    }
  }
}

// Integration by parts gives Θ_k L_k^(n) = Σ_(j ≤ n) C(2k, 2j) M̃_j Θ_(k−j) J_(k−j), with no
// derivative of w. For k ≤ n this is M_k.
TEST(Moments, OfPhiAgreeWithIntegrationByParts) {
  for (const auto& [kernel, order] : {std::pair{"rational:8", 4},
                                      {"rational-polynomial", 4},
                                      {"wendland-c2", 1},
                                      {"wendland-c4", 2},
                                      {"wendland-c6", 3},
                                      {"cubic-spline", 1},
                                      {"quartic-spline", 2},
                                      {"quintic-spline", 2}}) {
    for (int dim = 1; dim <= 3; ++dim) {
      SCOPED_TRACE(std::string(kernel) + " in " + std::to_string(dim) + "D");
      const Moments m = compute_moments(kernel, dim, order, 6, 25);
      for (int k = 0; k < 6; ++k) {
        Wide sum = 0;
        for (int j = 0; j <= std::min(k, order); ++j) {
          const double binomial = std::round(std::tgamma(2 * k + 1) / std::tgamma(2 * j + 1) /
                                             std::tgamma(2 * (k - j) + 1));
          sum += binomial * Wide(m.M_tilde[j]) * Wide(m.Theta[k - j]) * Wide(m.J[k - j]);
        }
        expect_digits(m.L_approx[k], sum / Wide(m.Theta[k]), 21);
        if (k <= order) {
          EXPECT_EQ(m.L_approx[k], m.L[k]);
        }
      }
    }
  }
}

// The paper's column for n = 2, whose last two cells are misprinted there.
TEST(Moments, GiveTheCorrectedTableOfThePaper) {
  const Moments moments = compute_moments("rational:9", 2, 2, 5, 9);
  EXPECT_EQ(moments.L_approx[3], "0.0710042816");
  EXPECT_EQ(moments.L_approx[4], "0.148477597");
}

// M = 1, −1/3, 11/30, … for the cubic spline in 1D.
TEST(Moments, AreRoundedToSignificantDigits) {
  EXPECT_THAT(compute_moments("cubic-spline", 1, 0, 3, 4).M,
              ElementsAre("1.000", "-0.3333", "0.3667"));
  const Moments rough = compute_moments("cubic-spline", 1, 0, 8, 1);
  EXPECT_EQ(rough.M[0], "1");
  EXPECT_EQ(rough.M[7], "-4e+02");
}

TEST(Moments, KeepTheirPrecisionAcrossThreads) {
  const auto M_2 = [](int digits) { return compute_moments("gaussian", 2, 0, 3, digits).M[2]; };
  auto other = std::async(std::launch::async, M_2, 5);
  EXPECT_EQ(M_2(60), "0.75" + std::string(58, '0'));
  EXPECT_EQ(other.get(), "0.75000");
}

TEST(Moments, RefuseBadInput) {
  EXPECT_THAT([] { compute_moments("wendland", 2, 1, 4, 9); }, refuses("unknown kernel"));
  for (const std::string p : {"", "0", "-3", "2.5", "9x", "99999999999"}) {
    EXPECT_THAT([&] { compute_moments("rational:" + p, 2, 0, 4, 9); }, refuses("whole number"));
  }
  EXPECT_THAT([] { compute_moments("gaussian", 4, 1, 4, 9); }, refuses("dim must"));
  EXPECT_THAT([] { compute_moments("gaussian", 2, -1, 4, 9); }, refuses("order must"));
  EXPECT_THAT([] { compute_moments("gaussian", 2, 1, 0, 9); }, refuses("count must"));
  EXPECT_THAT([] { compute_moments("gaussian", 2, 1, 4, 0); }, refuses("digits must"));
  EXPECT_THAT([] { compute_moments("rational:5", 2, 3, 4, 9); },
              refuses("derivative 5 of w jumps at q = 2. Use an order up to 2"));
}

}  // namespace
}  // namespace sphi::filters
