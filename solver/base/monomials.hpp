#pragma once

#include <array>

namespace sphi::solver {

using Exponents = std::array<int, 3>;

/// How many monomials in `dim` variables have a degree of at most `degree`.
constexpr int monomial_count(int dim, int degree) {
  int count = 1;
  for (int a = 1; a <= dim; ++a) count = count * (degree + a) / a;
  return count;
}

/// The place of x^a y^b z^c in the order 1, x, y, z, x², xy, xz, y², … Lower degrees come first, so
/// a fit of lower degree is a leading block of a higher one.
constexpr int monomial_index(int dim, const Exponents& e) {
  int index = 0;
  int degree = 0;
  for (int a = dim - 1; a >= 0; --a) {
    degree += e[a];
    index += monomial_count(dim - a, degree - 1);
  }
  return index;
}

template <class Visit>
constexpr void for_each_monomial(int dim, int degree, Visit visit) {
  for (int c = 0; c <= (dim > 2 ? degree : 0); ++c) {
    for (int b = 0; b <= (dim > 1 ? degree - c : 0); ++b) {
      for (int a = 0; a <= degree - b - c; ++a) visit(Exponents{a, b, c});
    }
  }
}

template <int D, int Degree>
constexpr auto monomial_exponents() {
  std::array<Exponents, monomial_count(D, Degree)> all{};
  for_each_monomial(D, Degree, [&](const Exponents& e) { all[monomial_index(D, e)] = e; });
  return all;
}

/// For each pair of monomials up to a degree, the index of their product. A larger table is
/// padded with zeros.
template <int D, int Degree, int Size = monomial_count(D, Degree)>
constexpr auto monomial_products() {
  constexpr int count = monomial_count(D, Degree);
  constexpr auto all = monomial_exponents<D, Degree>();
  std::array<std::array<short, Size>, Size> product{};
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < count; ++j) {
      product[i][j] = static_cast<short>(
          monomial_index(D, {all[i][0] + all[j][0], all[i][1] + all[j][1], all[i][2] + all[j][2]}));
    }
  }
  return product;
}

}  // namespace sphi::solver
