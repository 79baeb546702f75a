#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <sphi/filters/make_table.hpp>
#include <sphi/filters/moments.hpp>

#include "filters/catalogue.hpp"
#include "tests/scratch.hpp"

namespace sphi::filters {
namespace {

using test::refuses;

/// ∫ q^power column dq by Romberg's rule of order 12, whose panels of 32 rows end on the knots.
double integrate_column(const FilterTable& table, const std::vector<double>& column, int power) {
  const auto f = [&](std::size_t row) { return std::pow(table.q[row], power) * column[row]; };
  std::vector<long double> sums;
  for (std::size_t stride = 1; stride <= 32; stride *= 2) {
    long double sum = 0;
    for (std::size_t i = stride; i < table.q.size(); i += stride) sum += f(i - stride) + f(i);
    sums.push_back(sum * table.q[stride] / 2);
  }
  for (long double gain = 4; sums.size() > 1; gain *= 4, sums.pop_back()) {
    for (std::size_t i = 0; i + 1 < sums.size(); ++i)
      sums[i] += (sums[i] - sums[i + 1]) / (gain - 1);
  }
  return static_cast<double>(sums[0]);
}

TEST(MakeTable, MatchesWendlandC6ByHand) {
  const FilterTable table = make_table("wendland-c6", 2, 1);
  ASSERT_EQ(table.q.size(), 2049);
  const double alpha = 39 / (14 * std::numbers::pi);
  const double M_tilde_1 = -12.0 / 35;
  for (std::size_t row = 0; row < table.q.size(); ++row) {
    ASSERT_EQ(table.q[row], static_cast<double>(row) / 1024);
    const double r = table.q[row] / 2;
    const double w = alpha * std::pow(1 - r, 8) * (1 + r * (8 + r * (25 + 32 * r)));
    const double slope = -11 * alpha * r * std::pow(1 - r, 7) * (1 + r * (7 + 16 * r));
    const double laplacian = 11 * alpha * std::pow(1 - r, 6) * (r * (r * (88 * r + 3) - 6) - 1);
    ASSERT_NEAR(table.w[row], w, 2e-15 * w);
    ASSERT_NEAR(table.dw_dq[row], slope, -2e-15 * slope);
    ASSERT_NEAR(table.phi[row], w + M_tilde_1 / 2 * laplacian, 3e-15);
  }
}

// φ_n = w Σ_(k ≤ n) 2^k L_k^(d/2−1)(q²), a sum of Laguerre polynomials.
TEST(MakeTable, MatchesTheGaussiansClosedForm) {
  for (int dim = 1; dim <= 3; ++dim) {
    const FilterTable table = make_table("gaussian", dim, 2, 1.5);
    ASSERT_EQ(table.q.back(), 1.5);
    const double a = dim / 2.0 - 1;
    for (std::size_t row = 0; row < table.q.size(); ++row) {
      const double q = table.q[row];
      const double x = q * q;
      const double w = std::exp(-x) / std::pow(std::numbers::pi, dim / 2.0);
      const double sum = 1 + 2 * (1 + a - x) + 2 * (x * x - 2 * (a + 2) * x + (a + 1) * (a + 2));
      const double dsum_dx = -2 + 4 * (x - a - 2);
      ASSERT_NEAR(table.w[row], w, 1e-15);
      ASSERT_NEAR(table.phi[row], w * sum, 4e-15);
      ASSERT_NEAR(table.dphi_dq[row], 2 * q * w * (dsum_dx - sum), 1e-14);
    }
  }
}

// w/α = 1 − p q²/2 + p² q⁴/8 − …, so ∇²w = −α p d and ∇⁴w = α p² d (d + 2) at the origin.
TEST(MakeTable, TakesTheLimitAtTheOrigin) {
  const FilterTable table = make_table("rational:9", 3, 2);
  const Moments moments = compute_moments("rational:9", 3, 0, 3, 17);
  const double expected =
      std::stod(moments.normalization) * (1 - std::stod(moments.M_tilde[1]) / 2 * 9 * 3 +
                                          std::stod(moments.M_tilde[2]) / 24 * 81 * 15);
  EXPECT_NEAR(table.phi[0], expected, 1e-15 * expected);
  EXPECT_EQ(table.dphi_dq[0], 0);
}

TEST(MakeTable, WritesAnExactZeroAsZero) {
  EXPECT_EQ(make_table("gaussian", 1, 1, 1.0).phi.back(), 0);  // φ_1 = 2 (1 − q²) w
}

struct HighestOrder {
  const char* kernel;
  int order;
};

std::ostream& operator<<(std::ostream& stream, const HighestOrder& pair) {
  return stream << pair.kernel;
}

class EachKernel : public testing::TestWithParam<HighestOrder> {};

TEST_P(EachKernel, HasTheMomentsOfTheExactFilterUpToItsHighestOrder) {
  const char* kernel = GetParam().kernel;
  const int order = GetParam().order;
  for (int dim = 1; dim <= 3; ++dim) {
    const FilterTable table = make_table(kernel, dim, order);
    const Moments moments = compute_moments(kernel, dim, order, order + 1, 17);
    for (int k = 0; k <= order; ++k) {
      const int power = 2 * k + dim - 1;
      const double J = std::stod(moments.J[k]);
      const double L = std::stod(moments.L[k]);
      EXPECT_NEAR(integrate_column(table, table.w, power), J, 1e-12);
      EXPECT_NEAR(integrate_column(table, table.phi, power), L, 1e-12);
      EXPECT_NEAR(integrate_column(table, table.dw_dq, power + 1), -(power + 1) * J, 1e-11);
      EXPECT_NEAR(integrate_column(table, table.dphi_dq, power + 1), -(power + 1) * L, 1e-11);
    }
    EXPECT_THAT((std::vector{table.w.back(), table.dw_dq.back(), table.phi.back(),
                             table.dphi_dq.back(), table.dw_dq[0], table.dphi_dq[0]}),
                testing::Each(0.0));
    EXPECT_THAT([&] { make_table(kernel, dim, order + 1); },
                refuses("Use an order up to " + std::to_string(order)));
  }
  for (const KernelInfo& info : list_kernels()) {
    if (info.name != kernel) continue;
    EXPECT_THAT(info.table_orders, testing::EndsWith(std::to_string(order)));
  }
}

INSTANTIATE_TEST_SUITE_P(
    MakeTable, EachKernel,
    testing::Values(HighestOrder{"rational:5", 1}, HighestOrder{"rational:6", 2},
                    HighestOrder{"rational-polynomial", 3}, HighestOrder{"wendland-c2", 0},
                    HighestOrder{"wendland-c4", 1}, HighestOrder{"wendland-c6", 2},
                    HighestOrder{"cubic-spline", 0}, HighestOrder{"quartic-spline", 1},
                    HighestOrder{"quintic-spline", 1}));

TEST(MakeTable, SaysWhichKernelsWouldServe) {
  EXPECT_THAT([] { make_table("wendland-c4", 2, 2); },
              refuses("rational:P with P >= 6, rational-polynomial, gaussian, wendland-c6"));
  EXPECT_THAT([] { make_table("rational:1", 2, 0); }, refuses("Use a smoother kernel"));
}

TEST(MakeTable, RefusesABadSupport) {
  EXPECT_THAT([] { make_table("wendland-c6", 2, 1, 3.0); }, refuses("fixed at 2"));
  for (const double support : {0.0, -1.0, 1e9, std::nan("")}) {
    EXPECT_THAT([&] { make_table("gaussian", 2, 1, support); }, refuses("support must"));
  }
}

}  // namespace
}  // namespace sphi::filters
