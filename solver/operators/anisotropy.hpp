// A correction of the viscous Laplacian for neighbours that lie unevenly in direction. It is not in
// the paper.
//
// For a field with the Hessian H, the sum L gives M:H, where M = Σ_j V_j (x_j − x_i) ⊗ ∇φ_ij. Write
// M = m (I + ε) with ε traceless. Dividing by m leaves the error ε:H, which does not shrink with
// Δx. A weight 1 − (d + 2)/2 e·ε e on the pair in the direction e cancels it, as far as ε is small
// and the fourth moments are isotropic.
#pragma once

#include "solver/operators/pairs.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D>
struct Anisotropy {
  Mat<D> epsilon{};

  /// ε is found in the first stage, in a loop of its own, and held through the step.
  static Anisotropy held(Workspace& workspace, const Group& group, const Vec<D>& x_i,
                         const ProfileLanes& phi_slope) {
    constexpr std::size_t columns = D * (D + 1) / 2;
    if (workspace.first_stage) {
      Mat<D> epsilon = measure(workspace, group, x_i, phi_slope);
      std::array<Real, columns> row;
      for (int a = 0, k = 0; a < D; ++a) {
        for (int b = 0; b <= a; ++b) row[k++] = epsilon[a][b];
      }
      group.store(row, workspace.anisotropy, group.particles);
    }
    auto row = load<columns>(workspace.anisotropy, group.particles.data());
    Mat<D> lower{};
    for (int a = 0, k = 0; a < D; ++a) {
      for (int b = 0; b <= a; ++b) lower[a][b] = row[k++];
    }
    return {from_lower(lower)};
  }

  Real weight(const Pair<D>& pair) const {
    return 1.0 - dot(pair.x_ij, epsilon * pair.x_ij) * (strength / (pair.r * pair.r + 1e-300));
  }

  /// The share of trace(M) that the weights leave.
  Real kept_trace() const { return 1.0 - strength / D * double_dot(epsilon, epsilon); }

 private:
  static constexpr double strength = (D + 2) / 2.0;
  /// A first-order correction holds only for a small |ε|. This limit keeps every weight positive.
  static constexpr double largest = 0.2;

  static Mat<D> measure(const Workspace& workspace, const Group& group, const Vec<D>& x_i,
                        const ProfileLanes& phi_slope) {
    Mat<D> M = first_moment(workspace, group, x_i, phi_slope);
    Mat<D> epsilon = (D / max(trace(M), 1e-3)) * (M - (trace(M) / D) * identity<D>());
    return (largest / max(sqrt(double_dot(epsilon, epsilon)), largest)) * epsilon;
  }
};

SPHI_END_VECTOR_CODE
