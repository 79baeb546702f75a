#pragma once

#include "solver/base/monomials.hpp"
#include "solver/simd/tensor.hpp"

SPHI_BEGIN_VECTOR_CODE

/// Polynomials of F fields, with coefficients in the order of monomial_index.
template <int D, int Degree, int F>
struct Polynomial {
  static constexpr int terms = monomial_count(D, Degree);

  std::array<Vec<F>, terms> c;

  /// Field by field, which keeps Horner's rule within the registers.
  Vec<F> operator()(const Vec<D>& x) const {
    Vec<F> values;
#pragma GCC unroll 8
    for (int f = 0; f < F; ++f) {
      values[f] = horner(static_cast<int>(D > 2) * Degree, x[D - 1], [&](int k) {
        return horner(static_cast<int>(D > 1) * (Degree - k), x[std::min(1, D - 1)], [&](int j) {
          return horner(Degree - j - k, x[0], [&](int i) { return c[index[k][j][i]][f]; });
        });
      });
    }
    return values;
  }

  /// v·∇ of it.
  Polynomial<D, Degree - 1, F> derivative(const Vec<D>& v) const {
    Polynomial<D, Degree - 1, F> slope;
    for (int k = 0; k < slope.terms; ++k) {
      const Exponents& e = exponents[k];
      slope.c[k] = Vec<F>{};
      for (int a = 0; a < D; ++a) {
        const int raised =
            index[e[2] + (a == 2 ? 1 : 0)][e[1] + (a == 1 ? 1 : 0)][e[0] + (a == 0 ? 1 : 0)];
        slope.c[k] += ((e[a] + 1.0) * v[a]) * c[raised];
      }
    }
    return slope;
  }

 private:
  template <class Coefficient>
  static Real horner(int degree, Real x, const Coefficient& coefficient) {
    Real sum = coefficient(degree);
#pragma GCC unroll 8
    for (int n = degree - 1; n >= 0; --n) sum = x * sum + coefficient(n);
    return sum;
  }

  static constexpr auto exponents = monomial_exponents<D, Degree>();
  /// By the powers of z, y and x.
  static constexpr auto index = [] {
    std::array<std::array<std::array<int, Degree + 1>, Degree + 1>, Degree + 1> table{};
    for (int k = 0; k < terms; ++k) table[exponents[k][2]][exponents[k][1]][exponents[k][0]] = k;
    return table;
  }();
};

SPHI_END_VECTOR_CODE
