#include <cmath>
#include <numbers>
#include <sphi/filters/make_table.hpp>
#include <sphi/filters/moments.hpp>

#include "tests/scratch.hpp"

namespace sphi::filters {
namespace {

using test::refuses;
using testing::ElementsAre;

void expect_same_moments(const std::string& a, const std::string& b, int dim, int order) {
  const Moments first = compute_moments(a, dim, order, 4, 25);
  const Moments second = compute_moments(b, dim, order, 4, 25);
  EXPECT_EQ(first.M, second.M) << a;
  EXPECT_EQ(first.L_approx, second.L_approx) << a;
}

TEST(FormulaKernel, QuadratureAgreesWithTheClosedForms) {
  for (int dim = 1; dim <= 3; ++dim) {
    expect_same_moments("((1-q^2/4)/(1+q^2/4))^9", "rational:9", dim, 2);
    EXPECT_EQ(compute_moments("exp(-q^2)", dim, 0, 4, 20, {.support = 10}).M,
              compute_moments("gaussian", dim, 0, 4, 20).M);
  }
}

TEST(FormulaKernel, TaylorSeriesGiveTheTableOfTheClosedForm) {
  EXPECT_EQ(make_table("((4-q^2)/(4+q^2))^6", 3, 2).dphi_dq,
            make_table("rational:6", 3, 2).dphi_dq);
}

TEST(FormulaKernel, BranchesGiveTheCubicSplineExactly) {
  const Moments spline = compute_moments("cubic-spline", 3, 1, 4, 1, {.exact = true});
  for (const char* text : {"max(2-q,0)^3 - 4*max(1-q,0)^3", "if(q<1, 4-6*q^2+3*q^3, (2-q)^3)",
                           "(2-q)^3 - 0.5*(abs(1-q)+1-q)^3", "(2-q)^3 + 4*(q<=1)*(q-1)^3"}) {
    const Moments typed = compute_moments(text, 3, 1, 4, 1, {.exact = true});
    EXPECT_EQ(typed.normalization, "1/(4*pi)") << text;
    EXPECT_EQ(typed.L_approx, spline.L_approx) << text;
  }
}

TEST(FormulaKernel, EachFunctionHasTheRightDerivatives) {
  for (const std::string q : {"log(exp(q))", "tan(atan(q))", "2*sin(asin(q/2))", "3*cos(acos(q/3))",
                              "q*tanh(1+q)*cosh(1+q)/sinh(1+q)", "sqrt(q^2)"}) {
    expect_same_moments("(4-(" + q + ")^2)^4", "(4-q^2)^4", 2, 1);
  }
  const Moments with_erf = compute_moments("erf(4-q^2)^4", 2, 2, 3, 15);
  EXPECT_EQ(with_erf.L_approx, with_erf.L);  // by parts
}

// In 2D, (1 − q²/R²)^p has c_1 = R²/(2p + 4).
TEST(FormulaKernel, TakesPowersThatAreNotWhole) {
  const Moments moments = compute_moments("(1-q^2/4)^2.5", 2, 1, 2, 30);
  EXPECT_EQ(moments.M[1], "-0." + std::string(30, '4'));
  EXPECT_EQ(moments.L_approx, moments.L);
  EXPECT_EQ(compute_moments("(1-(q/2.2)^2)^3.5", 2, 1, 2, 8, {.support = 2.2}).M[1], "-0.44000000");
  const Moments at_origin = compute_moments("(4-q^2)^4*(1+q^2.1)", 2, 1, 2, 10);
  EXPECT_EQ(at_origin.L_approx, at_origin.L);
  EXPECT_EQ(compute_moments("max(1-q^2,0)^2.5", 2, 1, 2, 8).M[1], "-0.11111111");
}

// In 2D, ∫ q exp(−1/(1 − q²/4)) dq = 2 E_2(1) = 2 (1/e + Ei(−1)).
TEST(FormulaKernel, TakesABump) {
  const Moments moments = compute_moments("exp(-1/(1-q^2/4))", 2, 3, 4, 17);
  EXPECT_NEAR(1 / std::stod(moments.normalization),
              4 * std::numbers::pi * (std::exp(-1) + std::expint(-1)), 1e-14);
  EXPECT_EQ(moments.L_approx, moments.L);
}

// sinc(πq/2)^5 = 1 − 5π²q²/24 + …, so in 2D ∇²w = −5π²w/6 at the origin.
TEST(FormulaKernel, TakesTheLimitOfASincKernel) {
  const std::string sinc = "(sin(pi*q/2)/(pi*q/2))^5";
  const FilterTable table = make_table(sinc, 2, 1);
  const double M_1 = std::stod(compute_moments(sinc, 2, 1, 2, 17).M[1]);
  EXPECT_NEAR(table.phi[0] / table.w[0], 1 - M_1 * 5 * std::pow(std::numbers::pi, 2) / 6, 1e-14);
  EXPECT_NEAR(table.w[1024] / table.w[0], std::pow(2 / std::numbers::pi, 5), 1e-15);
  EXPECT_EQ(table.dphi_dq[0], 0);
  EXPECT_EQ(table.phi.back(), 0);
}

// The spike integrates to √π, to 1e-6 of the width of the support.
TEST(FormulaKernel, DoesNotMissANarrowSpike) {
  const Moments moments = compute_moments("1 + 1e6*exp(-1e12*(q-0.7)^2)", 1, 0, 1, 15);
  EXPECT_NEAR(1 / std::stod(moments.normalization), 4 + 2 * std::sqrt(std::numbers::pi), 1e-13);
}

// ∫_0^1 q² (3 − 5q²) dq = 0
TEST(FormulaKernel, PrintsAZeroAsZeroAndATinyValueAsItIs) {
  EXPECT_THAT(compute_moments("pi*(3-5*q^2)", 1, 0, 2, 3, {.support = 1}).M,
              ElementsAre("1.00", "0"));
  EXPECT_THAT(compute_moments("pi*(3-5*q^2+4e-90)", 1, 0, 2, 3, {.support = 1}).M,
              ElementsAre("1.00", "-1.00e-90"));
}

TEST(FormulaKernel, RefusesWithThePlaceAndTheCause) {
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {"(1-q", "column 5: expected"},
           {"1-x^2", "column 3: unknown name"},
           {"1/(q-0.3)", "column 2: not finite at q = 3/10"},
           {"1/(q^2-2)^2", "not finite or not smooth at q = 1.414213562"},
           {"tan(q)", "at q = 1.570796327"},
           {"1+log(q)", "column 3: not finite at q = 0"},
           {"sqrt(1-q)", "not real"},
           {"floor(q)", "cannot be used"},
           {"1e9999-q", "exponent"},
           {"4-3*q", "integrates to zero"},
           {"cos(pi*q)", "integrates to zero"},
           {"exp(-q^2)", "does not vanish at the edge"},
           {"(2-q)^6", "derivative 1 of w jumps at q = 0"},
           {"(4-q^2)^6*(1+q^1.5)", "derivative 2 of w is not finite at q = 0"},
           {"(4-q^2)^1.5", "derivative 2 of w is not finite at q = 2"}}) {
    EXPECT_THAT([kernel = text] { compute_moments(kernel, 2, 1, 2, 10); }, refuses(words)) << text;
  }
  EXPECT_THAT([] { make_table("(4-q^2)^4", 2, 1, -1.0); }, refuses("support must be"));
}

}  // namespace
}  // namespace sphi::filters
