// The sums of a least-squares fit: Σ w m_k for the monomials m_k up to twice its degree, and
// Σ w m_k f for those up to its degree.
#pragma once

#include "solver/base/monomials.hpp"
#include "solver/pairs/profile_lanes.hpp"

SPHI_BEGIN_VECTOR_CODE

/// One neighbour in a fit: its offset in units of h, its weight, and the values of F fields.
template <int D, int F>
struct Sample {
  Vec<D> xi;
  Real weight;
  Vec<F> values;
};

/// In place of a kernel, for samples that bring their weights.
struct AsGiven {};

/// Each w m_k is the product of two numbers in a sample's row of factors: (w y^b z^c) x^a, or for
/// a = 0 an earlier w y^b z^c times y or z. The latter is then a factor itself.
template <int D, int Top>
struct MonomialFactors {
  static constexpr int none = -1;
  static constexpr int count = D - 1 + Top + monomial_count(D - 1, Top);

  static constexpr int coordinate(int axis) { return D - 1 - axis; }
  static constexpr int x_power(int a) { return coordinate(0) + a - 1; }
  static constexpr int w_yz(int b, int c) { return D - 1 + Top + monomial_index(D - 1, {b, c, 0}); }

  struct Product {
    int k, left, right, kept_as;
  };

  static constexpr Product product(const Exponents& e) {
    const int k = monomial_index(D, e);
    const int own = w_yz(e[1], e[2]);
    if (e[0] > 0) return {k, own, x_power(e[0]), none};
    if (e[1] > 0) return {k, w_yz(e[1] - 1, e[2]), coordinate(1), own};
    if (e[2] > 0) return {k, w_yz(0, e[2] - 1), coordinate(2), own};
    return {k, own, none, none};
  }

  /// Those up to half the top degree come first. Each comes after the one that gives its factor.
  static constexpr auto products() {
    std::array<Product, monomial_count(D, Top)> all{};
    std::size_t low = 0;
    std::size_t high = monomial_count(D, Top / 2);
    for_each_monomial(D, Top, [&](const Exponents& e) {
      all[e[0] + e[1] + e[2] <= Top / 2 ? low++ : high++] = product(e);
    });
    return all;
  }
};

template <int D, int Degree, int F>
class MomentSums {
 public:
  static constexpr int terms = monomial_count(D, Degree);

  /// Over sample(0) … sample(count − 1). If a kernel is given, each sample has its distance in
  /// place of its weight.
  template <class SampleAt, class Kernel>
  MomentSums(std::size_t count, const SampleAt& sample, const Kernel& kernel) {
    for (Real& moment : moments) moment = 0.0;
    for (Vec<F>& sums : of_fields) sums = Vec<F>{};
    Run run;
    std::array<Real, run_size + radii_at_once> r;
    const auto set_weight = [&](std::size_t n, Real w) { run[n].factors[Factors::w_yz(0, 0)] = w; };
    constexpr bool has_kernel = !std::is_same_v<Kernel, AsGiven>;
    for (std::size_t first = 0; first < count; first += run_size) {
      const std::size_t size = std::min(run_size, count - first);
      for (std::size_t n = 0; n < size; ++n) {
        Sample<D, F> one = sample(first + n);
        run[n].values = one.values;
#pragma GCC unroll 3
        for (int a = 0; a < D; ++a) run[n].factors[Factors::coordinate(a)] = one.xi[a];
        if (has_kernel) {
          r[n] = one.weight;
        } else {
          set_weight(n, one.weight);
        }
      }
      if constexpr (has_kernel) {
        for (std::size_t k = 0; k + 1 < radii_at_once; ++k) r[size + k] = 0.0;
        kernel.template evaluate<radii_at_once>(r.data(), size, set_weight);
      }
      add_run(run, size);
    }
  }

  std::array<Real, monomial_count(D, 2 * Degree)> moments;
  std::array<Vec<F>, terms> of_fields;

 private:
  using Factors = MonomialFactors<D, 2 * Degree>;
  static constexpr auto products = Factors::products();

  struct Row {
    Vec<F> values;
    std::array<Real, Factors::count> factors;
  };
  /// The rows of a run stay in the first cache.
  static constexpr std::size_t run_size =
      radii_at_once * std::clamp<std::size_t>(32768 / (radii_at_once * sizeof(Row)), 3, 12);
  using Run = std::array<Row, run_size>;

  [[gnu::noinline, gnu::flatten]] void add_run(Run& run, std::size_t size) {
    for (std::size_t n = 0; n < size; ++n) {
      const Real x = run[n].factors[Factors::x_power(1)];
      Real power = x;
#pragma GCC unroll 16
      for (int a = 2; a <= 2 * Degree; ++a) run[n].factors[Factors::x_power(a)] = power *= x;
    }
    add_products<0>(run, size);
  }

  /// Those from First on. Each loop over the run takes as many as have their sums in registers.
  template <int First>
  void add_products(Run& run, std::size_t size) {
    constexpr int fields = static_cast<int>(First < terms) * F;
    constexpr int end = fields > 0 ? terms : static_cast<int>(products.size());
    constexpr int count = std::min(registers_for_sums / (1 + fields), end - First);
    Vec<count> moment;
    Tuple<Vec<fields>, count> sums;
#pragma GCC unroll 32
    for (int m = 0; m < count; ++m) {
      moment[m] = moments[products[First + m].k];
      if constexpr (fields > 0) sums[m] = of_fields[products[First + m].k];
    }
    for (std::size_t n = 0; n < size; ++n) {
      Vec<count> w_m;
#pragma GCC unroll 32
      for (int m = 0; m < count; ++m) {
        w_m[m] = multiply(products[First + m], run[n]);
        moment[m] += w_m[m];
      }
#pragma GCC unroll 8
      for (int f = 0; f < fields; ++f) {
        const Real value = in_register(run[n].values[f]);
#pragma GCC unroll 8
        for (int m = 0; m < count; ++m) sums[m][f] += w_m[m] * value;
      }
    }
#pragma GCC unroll 32
    for (int m = 0; m < count; ++m) {
      moments[products[First + m].k] = moment[m];
      if constexpr (fields > 0) of_fields[products[First + m].k] = sums[m];
    }
    if constexpr (First + count < products.size()) add_products<First + count>(run, size);
  }

  static Real multiply(const typename Factors::Product& product, Row& row) {
    if (product.right == Factors::none) return row.factors[product.left];
    const Real w_m = row.factors[product.left] * row.factors[product.right];
    if (product.kept_as != Factors::none) row.factors[product.kept_as] = w_m;
    return w_m;
  }
};

SPHI_END_VECTOR_CODE
