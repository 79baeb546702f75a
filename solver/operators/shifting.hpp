// Particle shifting, which is not in the paper. Particles move with u + δu, away from crowding:
//   δu_i = −s U h_s Σ_j V_j ∇W_s(x_ij),   |δu_i| ≤ U/2,   U = c_0/10.
// W_s is a narrow Wendland C2 kernel of its own; w is too soft to keep close pairs apart.
#pragma once

#include <numbers>

#include "solver/operators/terms.hpp"
#include "solver/operators/workspace.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D>
class Shifting {
 public:
  explicit Shifting(const Workspace& workspace) {
    // −W_s'(r)/r at r = 0, for h_s = 1
    constexpr double pi = std::numbers::pi;
    constexpr double peak_slope = std::array{15.0 / 8, 35 / (4 * pi), 105 / (16 * pi)}[D - 1];
    const double h_s = shifting_h_ratio * workspace.spacing;
    const double U = workspace.fluid.sound_speed / 10;
    inverse_support_ = 1 / (2 * h_s);
    scale_ = workspace.method.shifting * U * peak_slope / std::pow(h_s, D + 1);
    limit_ = U / 2;
  }

  /// One neighbour's share of the sum.
  Vec<D> push(const Vec<D>& x_ij, Real r, Real V_j) const {
    const Real s = max(1.0 - r * inverse_support_, 0.0);
    return (V_j * s * (D == 1 ? s : s * s)) * x_ij;
  }

  /// δu from the sum of the pushes.
  Vec<D> velocity(const Vec<D>& pushes) const {
    const Vec<D> wanted = scale_ * pushes;
    return (limit_ / max(norm(wanted), limit_)) * wanted;
  }

 private:
  double inverse_support_;
  double scale_;
  double limit_;
};

/// A particle that moves with u + δu sees each field f change by δu·∇f.
template <int D>
Rates<D> advection(const Vec<D>& delta_u, const Mat<D>& grad_u, const Vec<D>& grad_rho,
                   const Vec<D>& grad_p) {
  return {delta_u, grad_u * delta_u, dot(grad_rho, delta_u), dot(grad_p, delta_u)};
}

SPHI_END_VECTOR_CODE
