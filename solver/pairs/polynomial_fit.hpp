#pragma once

#include "solver/base/monomials.hpp"
#include "solver/simd/tensor.hpp"

SPHI_BEGIN_VECTOR_CODE

/// One neighbour in a fit: its offset in units of h, its weight, and the values of F fields.
template <int D, int F>
struct Sample {
  Vec<D> xi;
  Real weight;
  Vec<F> values;
};

struct AsGiven {
  auto operator()(const auto& weights) const { return weights; }
};

/// Weighted least-squares polynomials of F fields, one fit to a lane. The normal equations are
/// A c = b with A_kl = Σ w m_k m_l and b_k = Σ w m_k f, for the monomials m_k. A holds only the
/// moments up to twice the degree, so those are all that is summed.
template <int D, int Degree, int F>
class PolynomialFit {
 public:
  static constexpr int terms = monomial_count(D, Degree);

  /// Fits the samples sample(0) … sample(count − 1). A lane lowers its degree to below the first
  /// monomial whose pivot is under `share` of the ideal one; see IdealFit. If `kernel` is given,
  /// each sample has its distance in place of its weight.
  template <class SampleAt, class Kernel = AsGiven>
  PolynomialFit(std::size_t count, const SampleAt& sample, const double* ideal_pivots, double share,
                const Kernel& kernel = {}) {
    for (Real& moment : moments_) moment = 0.0;
    for (Vec<F>& sums : c_) sums = Vec<F>{};
    for (std::size_t first = 0; first < count; first += batch_size) {
      std::array<Sample<D, F>, batch_size> batch;
#pragma GCC unroll 4
      for (std::size_t n = 0; n < batch_size; ++n) {
        batch[n] = first + n < count ? sample(first + n) : Sample<D, F>{};
      }
      Batch given;
      for (std::size_t n = 0; n < batch_size; ++n) given[n] = batch[n].weight;
      Batch weights = kernel(given);
      for (std::size_t n = 0; n < batch_size; ++n)
        batch[n].weight = first + n < count ? weights[n] : 0.0;
      accumulate(batch);
    }
    factorize(ideal_pivots, share);
    solve(c_);
  }

  /// The degree of each lane's fit: lower than asked where its samples cannot fix a higher one.
  Real degree() const { return degree_; }

  /// By one, for later calls of solve().
  void lower_degree(Mask where) { degree_ = select(where, degree_ - 1.0, degree_); }

  /// The smallest pivot over its ideal value: near 1 for even samples, 0 for a singular fit.
  Real conditioning() const { return conditioning_; }

  /// Σ w
  Real weight() const { return moments_[0]; }

  Vec<F> value() const { return c_[0]; }
  Vec<F> derivative(int a) const { return c_[1 + a]; }
  Vec<F> derivative(int a, int b) const {
    return (a == b ? 2.0 : 1.0) * c_[products[1 + a][1 + b]];
  }

  Vec<F> coefficient(std::size_t k) const { return c_[k]; }

  /// Turns any b into A⁻¹ b. Monomials above a lane's degree get zero.
  template <int Fields>
  [[gnu::noinline, gnu::flatten]] void solve(std::array<Vec<Fields>, terms>& c) const {
#pragma GCC unroll 15
    for (int i = 0; i < terms; ++i) {
      Vec<Fields> sum = c[i];
      for (int k = 0; k < i; ++k) sum = sum - row(i)[k] * c[k];
      c[i] = select(degree_ > degree_of(i) - 0.5, row(i)[i], 0.0) * sum;
    }
#pragma GCC unroll 15
    for (int i = terms - 1; i >= 0; --i) {
      Vec<Fields> sum = c[i];
      for (int k = i + 1; k < terms; ++k) sum = sum - row(k)[i] * c[k];
      c[i] = row(i)[i] * sum;
    }
  }

  /// Σ w P² for each field, which is |Lᵀ c|². The squared residual is Σ w f² less this.
  Vec<F> explained_squares() const {
    Vec<F> total{};
    for (int i = 0; i < terms; ++i) {
      const Real inverse = L_[i * (i + 1) / 2 + i];
      Vec<F> y = select(inverse > 0.0, 1.0 / inverse, 0.0) * c_[i];
      for (int k = i + 1; k < terms; ++k) y += L_[k * (k + 1) / 2 + i] * c_[k];
      for (int f = 0; f < F; ++f) total[f] += y[f] * y[f];
    }
    return total;
  }

 private:
  static constexpr auto products = monomial_products<D, Degree>();
  /// Summing several samples at a time saves loads and stores of the sums.
  static constexpr std::size_t batch_size = 4;
  using Batch = Vec<batch_size>;

  [[gnu::noinline, gnu::flatten]] void accumulate(
      const std::array<Sample<D, F>, batch_size>& batch) {
    constexpr int top = 2 * Degree;
    std::array<Batch, top + 1> x_power;
    Batch w_z;  // w z^c
    for (std::size_t n = 0; n < batch_size; ++n) {
      w_z[n] = batch[n].weight;
      x_power[0][n] = 1.0;
#pragma GCC unroll 16
      for (int a = 1; a <= top; ++a) x_power[a][n] = x_power[a - 1][n] * batch[n].xi[0];
    }
#pragma GCC unroll 16
    for (int c = 0; c <= (D > 2 ? top : 0); ++c) {
      Batch w_yz = w_z;  // w y^b z^c
#pragma GCC unroll 16
      for (int b = 0; b <= (D > 1 ? top - c : 0); ++b) {
#pragma GCC unroll 16
        for (int a = 0; a <= top - b - c; ++a) {
          add_monomial(monomial_index(D, {a, b, c}), w_yz, x_power[a], batch);
        }
        for (std::size_t n = 0; n < batch_size; ++n) w_yz[n] *= batch[n].xi[std::min(1, D - 1)];
      }
      for (std::size_t n = 0; n < batch_size; ++n) w_z[n] *= batch[n].xi[D - 1];
    }
  }

  void add_monomial(int k, const Batch& w_yz, const Batch& x_power,
                    const std::array<Sample<D, F>, batch_size>& batch) {
    Real moment = moments_[k];
    Vec<F> sums = c_[std::min(k, terms - 1)];
#pragma GCC unroll 4
    for (std::size_t n = 0; n < batch_size; ++n) {
      const Real weighted = w_yz[n] * x_power[n];
      moment += weighted;
      if (k < terms) sums += weighted * batch[n].values;
    }
    moments_[k] = moment;
    if (k < terms) c_[k] = sums;
  }

  static int degree_of(int k) {
    static constexpr auto exponents = monomial_exponents<D, Degree>();
    return exponents[k][0] + exponents[k][1] + exponents[k][2];
  }

  Real* row(int i) { return &L_[i * (i + 1) / 2]; }
  const Real* row(int i) const { return &L_[i * (i + 1) / 2]; }

  /// Leaves A_ij − Σ L_ik L_jk, over k < j, in column j. The sums of several rows overlap.
  void eliminate(int j) {
    constexpr int rows = terms > 15 ? 6 : 1;
#pragma GCC unroll 15
    for (int first = j; first < terms; first += rows) {
      const auto i = [&](int n) { return std::min(first + n, terms - 1); };
      Vec<rows> sum;
      for (int n = 0; n < rows; ++n) sum[n] = moments_[products[i(n)][j]];
      for (int k = 0; k < j; ++k) {
        for (int n = 0; n < rows; ++n) sum[n] -= row(i(n))[k] * row(j)[k];
      }
      for (int n = 0; n < rows; ++n) row(i(n))[j] = sum[n];
    }
  }

  /// A = L Lᵀ, with 1/L_jj on the diagonal. A column without a usable pivot is zero. A small matrix
  /// is unrolled, since its short loops would mostly be mispredicted.
  [[gnu::noinline, gnu::flatten]] void factorize(const double* ideal_pivots, double share) {
    degree_ = double{Degree};
    conditioning_ = 1.0;
    const Real inverse_weight = 1.0 / max(moments_[0], 1e-300);
#pragma GCC unroll 15
    for (int j = 0; j < terms; ++j) {
      eliminate(j);
      const Real pivot = row(j)[j];
      const Real relative = pivot * inverse_weight * (1 / ideal_pivots[j]);
      const Mask usable = relative > share;
      conditioning_ = min(conditioning_, relative);
      degree_ = select(usable, degree_, min(degree_, degree_of(j) - 1.0));
      const Real inverse = select(usable, 1.0 / sqrt(select(usable, pivot, 1.0)), 0.0);
      for (int i = j + 1; i < terms; ++i) row(i)[j] *= inverse;
      row(j)[j] = inverse;
    }
  }

  std::array<Real, monomial_count(D, 2 * Degree)> moments_;
  std::array<Vec<F>, terms> c_;
  std::array<Real, terms*(terms + 1) / 2> L_;
  Real degree_;
  Real conditioning_;
};

SPHI_END_VECTOR_CODE
