// Vectors and matrices of Real. Eigen's cannot serve: its functions are compiled for the baseline
// instruction set, and so cannot take wider vectors.
//
// Locals of these types are not const in the hot loops: GCC 12 keeps a const struct in memory.
// So it does with one that a loop indexes, unless a pragma unrolls that loop early.
#pragma once

#include "solver/simd/real.hpp"

SPHI_BEGIN_VECTOR_CODE

template <class Entry, int D>
struct Tuple {
  std::array<Entry, D> entries;

  Entry& operator[](int a) { return entries[a]; }
  const Entry& operator[](int a) const { return entries[a]; }
};

template <int D>
using Vec = Tuple<Real, D>;
/// Rows of vectors.
template <int D>
using Mat = Tuple<Vec<D>, D>;

template <class Entry, int D>
Tuple<Entry, D> operator+(const Tuple<Entry, D>& u, const Tuple<Entry, D>& v) {
  Tuple<Entry, D> sum;
#pragma GCC unroll 8
  for (int a = 0; a < D; ++a) sum[a] = u[a] + v[a];
  return sum;
}

template <class Entry, int D>
Tuple<Entry, D> operator-(const Tuple<Entry, D>& u, const Tuple<Entry, D>& v) {
  Tuple<Entry, D> difference;
#pragma GCC unroll 8
  for (int a = 0; a < D; ++a) difference[a] = u[a] - v[a];
  return difference;
}

template <class Entry, int D>
Tuple<Entry, D> operator*(Real s, const Tuple<Entry, D>& u) {
  Tuple<Entry, D> product;
#pragma GCC unroll 8
  for (int a = 0; a < D; ++a) product[a] = s * u[a];
  return product;
}

template <class Entry, int D>
void operator+=(Tuple<Entry, D>& u, const Tuple<Entry, D>& v) {
#pragma GCC unroll 8
  for (int a = 0; a < D; ++a) u[a] += v[a];
}

template <int D>
Vec<D> in_register(Vec<D> u) {
#pragma GCC unroll 8
  for (int a = 0; a < D; ++a) u[a] = in_register(u[a]);
  return u;
}

template <int D>
Real dot(const Vec<D>& u, const Vec<D>& v) {
  Real sum = u[0] * v[0];
#pragma GCC unroll 8
  for (int a = 1; a < D; ++a) sum += u[a] * v[a];
  return sum;
}

template <int D>
Real norm(const Vec<D>& u) {
  return sqrt(dot(u, u));
}

/// (u ⊗ v)_ab = u_a v_b
template <int D>
Mat<D> outer(const Vec<D>& u, const Vec<D>& v) {
  Mat<D> product;
#pragma GCC unroll 8
  for (int a = 0; a < D; ++a) product[a] = u[a] * v;
  return product;
}

template <int D>
Vec<D> operator*(const Mat<D>& m, const Vec<D>& v) {
  Vec<D> product;
#pragma GCC unroll 8
  for (int a = 0; a < D; ++a) product[a] = dot(m[a], v);
  return product;
}

template <int D>
Mat<D> transpose(const Mat<D>& m) {
  Mat<D> flipped;
#pragma GCC unroll 9
  for (int k = 0; k < D * D; ++k) flipped[k / D][k % D] = m[k % D][k / D];
  return flipped;
}

template <int D>
Real trace(const Mat<D>& m) {
  Real sum = m[0][0];
#pragma GCC unroll 8
  for (int a = 1; a < D; ++a) sum += m[a][a];
  return sum;
}

/// A:B = Σ A_ab B_ab
template <int D>
Real double_dot(const Mat<D>& A, const Mat<D>& B) {
  Real sum = 0.0;
#pragma GCC unroll 8
  for (int a = 0; a < D; ++a) sum += dot(A[a], B[a]);
  return sum;
}

template <int D>
Mat<D> identity() {
  Mat<D> m{};
#pragma GCC unroll 8
  for (int a = 0; a < D; ++a) m[a][a] = 1.0;
  return m;
}

/// The symmetric matrix with the lower triangle of m. Sums for the other triangle then compile
/// away.
template <int D>
Mat<D> from_lower(const Mat<D>& m) {
  Mat<D> symmetric;
#pragma GCC unroll 9
  for (int k = 0; k < D * D; ++k)
    symmetric[k / D][k % D] = m[std::max(k / D, k % D)][std::min(k / D, k % D)];
  return symmetric;
}

template <int D>
Mat<D> cofactors(const Mat<D>& m) {
  Mat<D> c = identity<D>();
  if constexpr (D == 2) {
    c[0] = {m[1][1], -m[1][0]};
    c[1] = {-m[0][1], m[0][0]};
  } else if constexpr (D == 3) {
#pragma GCC unroll 8
    for (int a = 0; a < 3; ++a) {
      const Vec<3>& u = m[(a + 1) % 3];
      const Vec<3>& v = m[(a + 2) % 3];
      c[a] = {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
    }
  }
  return c;
}

/// D consecutive numbers of a gathered row.
template <int D, std::size_t Columns>
Vec<D> slice(const std::array<Real, Columns>& row, std::size_t first) {
  Vec<D> v;
#pragma GCC unroll 8
  for (int a = 0; a < D; ++a) v[a] = row[first + a];
  return v;
}

/// A matrix as a row of a table, and back.
template <int D>
using MatrixRow = std::array<Real, std::size_t{D} * D>;

template <int D>
MatrixRow<D> to_row(const Mat<D>& m) {
  MatrixRow<D> row;
#pragma GCC unroll 9
  for (int k = 0; k < D * D; ++k) row[k] = m[k / D][k % D];
  return row;
}

template <int D>
Mat<D> to_matrix(const MatrixRow<D>& row) {
  Mat<D> m;
#pragma GCC unroll 8
  for (int a = 0; a < D; ++a) m[a] = slice<D>(row, static_cast<std::size_t>(a) * D);
  return m;
}

SPHI_END_VECTOR_CODE
