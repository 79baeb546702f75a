// The paper's identities between C_w, D_φ, w and φ; and M_k as fractions and as determinants.

#include <array>
#include <cmath>
#include <numbers>
#include <sphi/filters/make_table.hpp>
#include <sphi/filters/moments.hpp>
#include <sphi/filters/operators.hpp>

#include "filters/determinant.hpp"
#include "tests/scratch.hpp"

namespace sphi::filters {
namespace {

/// The transform in 1D of a table's column, by the trapezoidal rule.
double cosine_transform(const FilterTable& table, const std::vector<double>& f, double k) {
  double sum = -f[0];
  for (std::size_t i = 0; i < f.size(); ++i) sum += 2 * f[i] * std::cos(k * table.q[i]);
  return sum * table.q[1];
}

TEST(Operators, AreEachOthersInverse) {
  for (const char* kernel : {"wendland-c6", "rational:9", "gaussian"}) {
    for (int dim = 1; dim <= 3; ++dim) {
      const auto C = convolution_operator(kernel, dim, 8);
      const auto D = deconvolution_operator(kernel, dim, 8);
      for (const DifferentialOperator& one : {C * D, D * C}) {
        EXPECT_EQ(one.a[0], 1);
        for (std::size_t k = 1; k < 8; ++k) EXPECT_NEAR(one.a[k] / D.a[k], 0, 1e-13) << kernel;
      }
    }
  }
}

// In Fourier space δ is 1. φ_n stands for φ, with an error of order k^(2n+2).
TEST(Operators, TurnDeltaAndTheFiltersIntoEachOther) {
  const FilterTable table = make_table("rational:12", 1, 4);
  const auto C = convolution_operator("rational:12", 1, 12);
  const auto D = deconvolution_operator("rational:12", 1, 12);
  const double k = 0.3;
  const double w = cosine_transform(table, table.w, k);
  const double phi = cosine_transform(table, table.phi, k);
  ASSERT_GT(phi - w, 1e-3);
  EXPECT_NEAR(C.symbol(k), w, 1e-13);             // C δ = w
  EXPECT_NEAR(D.symbol(k), phi, 1e-9);            // D δ = φ
  EXPECT_NEAR(D.symbol(k) * w, 1, 1e-13);         // D w = δ
  EXPECT_NEAR(C.symbol(k) * phi, 1, 1e-9);        // C φ = δ
  EXPECT_NEAR((C * C).symbol(k) * phi, w, 1e-9);  // C² φ = w
  EXPECT_NEAR((D * D).symbol(k) * w, phi, 1e-9);  // D² w = φ
}

// A Gaussian of variance s = h²/2 filters x⁴ to x⁴ + 6 s x² + 3 s².
TEST(Operators, FilterAndRestoreAPolynomial) {
  const double h = 0.5;
  const double s = h * h / 2;
  const double filtered = 1 + 6 * s + 3 * s * s;  // at x = 1
  EXPECT_DOUBLE_EQ(convolution_operator("gaussian", 1, 3).apply(std::array{1., 12., 24.}, h),
                   filtered);
  const std::array laplacians{filtered, 12 + 12 * s, 24.};
  EXPECT_DOUBLE_EQ(deconvolution_operator("gaussian", 1, 3).apply(laplacians, h), 1);
  EXPECT_THAT([&] { convolution_operator("gaussian", 1, 2).apply(laplacians); },
              test::refuses("2 terms"));
}

TEST(ExactMoments, AreFractions) {
  const Moments moments = compute_moments("wendland-c6", 2, 1, 3, 1, {.exact = true});
  EXPECT_EQ(moments.M[2], "3879/41650");
  EXPECT_EQ(moments.normalization, "39/(14*pi)");
  EXPECT_THAT(moments.Theta, testing::ElementsAre("2*pi", "pi", "3*pi/4"));
  EXPECT_THAT([] { compute_moments("gaussian", 2, 1, 3, 1, {.exact = true}); },
              test::refuses("piecewise polynomial"));
}

TEST(Determinant, AgreesWithTheRecurrence) {
  for (const char* kernel : {"wendland-c6", "rational:9", "gaussian"}) {
    EXPECT_NO_THROW(compute_moments(kernel, 3, 1, 25, 100, {.check_determinant = true})) << kernel;
  }
}

TEST(Determinant, ShowsThePapersMisprintedBinomials) {
  const Moments moments = compute_moments("wendland-c6", 2, 1, 7, 40);
  const WorkingPrecision precision(40);
  std::vector<Real> c;
  c.reserve(7);
  for (std::size_t k = 0; k < 7; ++k) c.push_back(Real(moments.Theta[k]) * Real(moments.J[k]));
  Rows matrix = moment_matrix(c, 6);
  EXPECT_EQ(to_decimal(determinant(matrix), 7), "0.5472768");
  const std::array printed{66, 990, 616, 990, 66};
  for (std::size_t row = 0; row < printed.size(); ++row)
    matrix[row][0] = printed.at(row) * c[row + 1];
  EXPECT_EQ(to_decimal(determinant(matrix), 5), "-9.2147");
}

TEST(ManyDigits, ClosedFormsKeepTheIdentityOfTheMoments) {
  for (const char* kernel : {"rational:9", "gaussian"}) {
    const Moments moments = compute_moments(kernel, 3, 4, 100, 1000);
    for (std::size_t k = 0; k <= 4; ++k) EXPECT_EQ(moments.L_approx[k], moments.L[k]) << kernel;
  }
}

}  // namespace
}  // namespace sphi::filters
