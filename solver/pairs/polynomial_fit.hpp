#pragma once

#include "solver/pairs/moment_sums.hpp"

SPHI_BEGIN_VECTOR_CODE

/// Weighted least-squares polynomials of F fields, one fit to a lane. The normal equations are
/// A c = b with A_kl = Σ w m_k m_l and b_k = Σ w m_k f, for the monomials m_k. A holds only the
/// moments up to twice the degree, so those are all that is summed.
template <int D, int Degree, int F>
class PolynomialFit {
 public:
  static constexpr int terms = monomial_count(D, Degree);

  /// Fits the samples, which are as for MomentSums. A lane lowers its degree to below the first
  /// monomial whose pivot is under `share` of the ideal one; see IdealFit.
  template <class SampleAt, class Kernel = AsGiven>
  PolynomialFit(std::size_t count, const SampleAt& sample, const double* ideal_pivots, double share,
                const Kernel& kernel = {})
      : sums_(count, sample, kernel) {
    factorize(ideal_pivots, share);
    if constexpr (F > 0) solve(sums_.of_fields);
  }

  /// The degree of each lane's fit: lower than asked where its samples cannot fix a higher one.
  Real degree() const { return degree_; }

  /// By one, for later calls of solve().
  void lower_degree(Mask where) { degree_ = select(where, degree_ - 1.0, degree_); }

  /// The smallest pivot over its ideal value: near 1 for even samples, 0 for a singular fit.
  Real conditioning() const { return conditioning_; }

  /// Σ w
  Real weight() const { return sums_.moments[0]; }

  Vec<F> coefficient(std::size_t k) const { return sums_.of_fields[k]; }
  Vec<F> value() const { return coefficient(0); }
  Vec<F> derivative(int a) const { return coefficient(1 + a); }
  Vec<F> derivative(int a, int b) const {
    return (a == b ? 2.0 : 1.0) * coefficient(products[1 + a][1 + b]);
  }

  /// Turns any b into A⁻¹ b. Monomials above a lane's degree get zero. Two rows at a time share
  /// their loads of c.
  template <int Fields>
  [[gnu::noinline, gnu::flatten]] void solve(std::array<Vec<Fields>, terms>& c) const {
    // z = U⁻ᵀ b
#pragma GCC unroll 8
    for (int i = 0; i < terms; i += 2) {
      const int next = std::min(i + 1, terms - 1);
      Tuple<Vec<Fields>, 2> sum{};
      for (int k = 0; k < i; ++k) add_outer(sum, {U_[k][i], U_[k][next]}, c[k].entries.data());
      c[i] = inverse_within_degree(i) * (c[i] - sum[0]);
      if (next > i) c[next] = inverse_within_degree(next) * (c[next] - sum[1] - U_[i][next] * c[i]);
    }
    // c = U⁻¹ P z
#pragma GCC unroll 8
    for (int i = terms - 2; i >= 0; i -= 2) {
      const int next = std::max(i - 1, 0);
      Tuple<Vec<Fields>, 2> sum{};
      for (int k = terms - 1; k > i; --k)
        add_outer(sum, {U_[i][k], U_[next][k]}, c[k].entries.data());
      c[i] = c[i] - inverse_[i] * sum[0];
      if (next < i) c[next] = c[next] - inverse_[next] * (sum[1] + U_[next][i] * c[i]);
    }
  }

  /// Σ w (c·m)² for each field, which is (U c)ᵀ P⁻¹ U c. The squared residual is Σ w f² less this.
  Vec<F> explained_squares() const {
    Vec<F> total{};
    for (int i = 0; i < terms; ++i) {
      Vec<F> y{};
      for (int k = i; k < terms; ++k) y += U_[i][k] * coefficient(k);
      for (int f = 0; f < F; ++f) total[f] += inverse_[i] * y[f] * y[f];
    }
    return total;
  }

 private:
  /// U is found in tiles of two rows, whose sums stay in registers. Its size is rounded up to them.
  static constexpr int tile_width = terms > 15 ? 6 : 4;
  static constexpr int padded = (terms + tile_width - 1) / tile_width * tile_width;
  static constexpr auto products = monomial_products<D, Degree, padded>();

  static int degree_of(int k) {
    static constexpr auto exponents = monomial_exponents<D, Degree>();
    return exponents[k][0] + exponents[k][1] + exponents[k][2];
  }

  Real inverse_within_degree(int i) const {
    return or_zero(degree_ > degree_of(i) - 0.5, inverse_[i]);
  }

  /// sum += u ⊗ (v[0] … v[N − 1]), with one load of each number
  template <int N>
  static void add_outer(Tuple<Vec<N>, 2>& sum, const Vec<2>& u, const Real* v) {
    Vec<2> loaded{in_register(u[0]), in_register(u[1])};
#pragma GCC unroll 8
    for (int n = 0; n < N; ++n) {
      const Real v_n = in_register(v[n]);
      sum[0][n] += loaded[0] * v_n;
      sum[1][n] += loaded[1] * v_n;
    }
  }

  /// Leaves A_ji − Σ U_kj U_ki/P_k, over k < j, in the row j, and the like in the next.
  void eliminate_two(int j) {
    std::array<Vec<2>, terms> factors;
    for (int k = 0; k < j; ++k) factors[k] = -inverse_[k] * Vec<2>{U_[k][j], U_[k][j + 1]};
#pragma GCC unroll 1
    for (int first = j - j % tile_width; first < terms; first += tile_width) {
      Tuple<Vec<tile_width>, 2> sum;
#pragma GCC unroll 12
      for (int n = 0; n < 2 * tile_width; ++n)
        sum[n % 2][n / 2] = sums_.moments[products[j + n % 2][first + n / 2]];
#pragma GCC unroll 1
      for (int k = 0; k < j; ++k) add_outer(sum, factors[k], &U_[k][first]);
#pragma GCC unroll 12
      for (int n = 0; n < 2 * tile_width; ++n) U_[j + n % 2][first + n / 2] = sum[n % 2][n / 2];
    }
  }

  /// A = Uᵀ P⁻¹ U, with the pivots P on the diagonal of U: Cholesky's method without its square
  /// roots, for which each row would wait. A row without a usable pivot gets 1/P = 0.
  [[gnu::noinline, gnu::flatten]] void factorize(const double* ideal_pivots, double share) {
    degree_ = double{Degree};
    conditioning_ = 1.0;
    const Real inverse_weight = 1.0 / max(weight(), 1e-300);
#pragma GCC unroll 1
    for (int j = 0; j < terms; ++j) {
      if (j % 2 == 0) {
        eliminate_two(j);
      } else {
        const Real factor = inverse_[j - 1] * U_[j - 1][j];
        for (int i = j; i < terms; ++i) U_[j][i] -= factor * U_[j - 1][i];
      }
      const Real pivot = U_[j][j];
      const Real relative = pivot * inverse_weight * (1 / ideal_pivots[j]);
      const Mask usable = relative > share;
      conditioning_ = min(conditioning_, relative);
      degree_ = select(usable, degree_, min(degree_, degree_of(j) - 1.0));
      inverse_[j] = or_zero(usable, 1.0 / pivot);
    }
  }

  MomentSums<D, Degree, F> sums_;
  std::array<std::array<Real, padded>, padded> U_;
  std::array<Real, terms> inverse_;  ///< 1/P
  Real degree_;
  Real conditioning_;
};

SPHI_END_VECTOR_CODE
