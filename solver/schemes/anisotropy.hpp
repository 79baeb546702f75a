// A correction of the viscous Laplacian for neighbours that lie unevenly in direction. It is not in
// the paper.
//
// For a field with the Hessian H, the sum L gives M:H, where M = Σ_j V_j (x_j − x_i) ⊗ ∇φ_ij. Write
// M = m (I + ε) with ε traceless. Dividing by m leaves the error ε:H, which does not shrink with
// Δx. A weight 1 − (d + 2)/2 e·ε e on the pair in the direction e cancels it, as far as ε is small
// and the fourth moments are isotropic.
#pragma once

#include "solver/base/discretization.hpp"
#include "solver/pairs/pairs.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D>
struct Anisotropy {
  Mat<D> epsilon{};

  static void prepare(const Slots& slots, Records& held) {
    held.resize(slots.particles(), columns);
  }

  /// Keeps the ε of this M for the step.
  static void hold(const Group& group, const Mat<D>& M, Records& held) {
    Mat<D> uneven = (D / max(trace(M), 1e-3)) * (M - (trace(M) / D) * identity<D>());
    Mat<D> limited = (largest / max(sqrt(double_dot(uneven, uneven)), largest)) * uneven;
    std::array<Real, columns> row;
    for (int a = 0, k = 0; a < D; ++a) {
      for (int b = 0; b <= a; ++b) row[k++] = limited[a][b];
    }
    group.store(row, held, group.particles);
  }

  static Anisotropy at(const Records& held, const Group& group) {
    auto row = load<columns>(held, group.particles.data());
    Mat<D> lower{};
#pragma GCC unroll 9
    for (int k = 0; k < D * D; ++k) {
      const int a = k / D;
      if (k % D <= a) lower[a][k % D] = row[a * (a + 1) / 2 + k % D];
    }
    return {from_lower(lower)};
  }

  /// A function of x_ij and r².
  auto weights() const {
    Mat<D> lower;  // x·ε x needs only this triangle, with the entries below the diagonal doubled
#pragma GCC unroll 9
    for (int k = 0; k < D * D; ++k)
      lower[k / D][k % D] = (k / D == k % D ? strength : 2 * strength) * epsilon[k / D][k % D];
    return [lower](const Vec<D>& x, Real r_squared) {
      Vec<D> product;
#pragma GCC unroll 9
      for (int k = 0; k < D * D; ++k) {
        const int a = k / D;
        const int b = k % D;
        if (b <= a) product[a] = b == 0 ? lower[a][b] * x[b] : product[a] + lower[a][b] * x[b];
      }
      return 1.0 - dot(x, product) / (r_squared + 1e-300);
    };
  }

  /// The share of trace(M) that the weights leave.
  Real kept_trace() const { return 1.0 - strength / D * double_dot(epsilon, epsilon); }

 private:
  static constexpr std::size_t columns = D * (D + 1) / 2;
  static constexpr double strength = (D + 2) / 2.0;
  /// A first-order correction holds only for a small |ε|. This limit keeps every weight positive.
  static constexpr double largest = 0.2;
};

SPHI_END_VECTOR_CODE
