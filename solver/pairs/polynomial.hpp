#pragma once

#include "solver/base/monomials.hpp"
#include "solver/simd/tensor.hpp"

SPHI_BEGIN_VECTOR_CODE

/// Polynomials of F fields, with coefficients in the order of monomial_index.
template <int D, int Degree, int F>
struct Polynomial {
  static constexpr int terms = monomial_count(D, Degree);

  std::array<Vec<F>, terms> c;

  Vec<F> operator()(const Vec<D>& x) const {
    Vec<F> sum{};
    Real z_power = 1.0;
#pragma GCC unroll 8
    for (int k = 0; k <= static_cast<int>(D > 2) * Degree; ++k) {
      Real yz_power = z_power;
#pragma GCC unroll 8
      for (int j = 0; j <= static_cast<int>(D > 1) * (Degree - k); ++j) {
        Real monomial = yz_power;
#pragma GCC unroll 8
        for (int i = 0; i <= Degree - j - k; ++i) {
          sum += monomial * c[index[k][j][i]];
          monomial *= x[0];
        }
        yz_power *= x[std::min(1, D - 1)];
      }
      z_power *= x[D - 1];
    }
    return sum;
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
  static constexpr auto exponents = monomial_exponents<D, Degree>();
  /// By the powers of z, y and x.
  static constexpr auto index = [] {
    std::array<std::array<std::array<int, Degree + 1>, Degree + 1>, Degree + 1> table{};
    for (int k = 0; k < terms; ++k) table[exponents[k][2]][exponents[k][1]][exponents[k][0]] = k;
    return table;
  }();
};

SPHI_END_VECTOR_CODE
