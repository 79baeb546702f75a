#pragma once

#include "solver/simd/tensor.hpp"

SPHI_BEGIN_VECTOR_CODE

/// B = M⁻¹ for M = Σ_j V_j (x_j − x_i) ⊗ ∇φ_ij, and the Laplacian's factor d/trace(M).
template <int D>
struct Renormalization {
  Mat<D> B;
  Real laplacian;

  static Renormalization none() { return {identity<D>(), 1.0}; }

  /// A particle whose neighbours do not span the space keeps its plain sums.
  static Renormalization of(const Mat<D>& M) {
    Mat<D> adjugate = cofactors(M);
    const Real determinant = dot(M[0], adjugate[0]);
    const Mask regular = determinant > 1e-3;
    const Real plain = select(regular, 0.0, 1.0);
    return {select(regular, 1.0 / determinant, 0.0) * adjugate + plain * identity<D>(),
            select(regular, double{D} / trace(M), 1.0)};
  }

  /// Applies B to the derivative's index of (∇u)_ab = ∂u_a/∂x_b.
  Mat<D> operator()(const Mat<D>& grad_u) const {
    Mat<D> corrected;
#pragma GCC unroll 9
    for (int a = 0; a < D; ++a) corrected[a] = B * grad_u[a];
    return corrected;
  }
};

SPHI_END_VECTOR_CODE
