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

  static void find(const Discretization& setup, const Slots& slots, Records& held) {
    held.resize(slots.particles(), columns);
    for_each_group(slots, [&](const Group& group) {
      Mat<D> measured = measure(group, ProfileLanes(setup.filters.phi_slope));
      std::array<Real, columns> row;
      for (int a = 0, k = 0; a < D; ++a) {
        for (int b = 0; b <= a; ++b) row[k++] = measured[a][b];
      }
      group.store(row, held, group.particles);
    });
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

  Real weight(const Vec<D>& x_ij) const {
    return 1.0 - dot(x_ij, epsilon * x_ij) * (strength / (dot(x_ij, x_ij) + 1e-300));
  }

  /// The share of trace(M) that the weights leave.
  Real kept_trace() const { return 1.0 - strength / D * double_dot(epsilon, epsilon); }

 private:
  static constexpr std::size_t columns = D * (D + 1) / 2;
  static constexpr double strength = (D + 2) / 2.0;
  /// A first-order correction holds only for a small |ε|. This limit keeps every weight positive.
  static constexpr double largest = 0.2;

  static Mat<D> measure(const Group& group, const ProfileLanes& phi_slope) {
    Mat<D> M = first_moment(group, Particle<D>::of(group).x, phi_slope);
    Mat<D> uneven = (D / max(trace(M), 1e-3)) * (M - (trace(M) / D) * identity<D>());
    return (largest / max(sqrt(double_dot(uneven, uneven)), largest)) * uneven;
  }
};

SPHI_END_VECTOR_CODE
