// What a particle near a wall takes from the pass that treats each wall as free of friction.
#pragma once

#include "solver/base/discretization.hpp"
#include "solver/pairs/pairs.hpp"
#include "solver/schemes/terms.hpp"

SPHI_BEGIN_VECTOR_CODE

/// They are kept by particle. Plain SPH's terms read no ghost, and need none.
template <int D>
class FrictionlessTerms {
 public:
  explicit FrictionlessTerms(const Discretization& setup)
      : setup_(setup), limits_shear_(setup.method.shifting > 0) {}

  void resize(std::size_t particles) {
    divergence_.resize(particles, 1 + D);
    grad_u_.resize(limits_shear_ ? particles : 0, entries);
  }

  void store(const Group& group, const Terms<D>& terms) {
    std::array<Real, 1 + D> row{terms.D};
    std::ranges::copy(terms.grad_D.entries, row.begin() + 1);
    group.store(row, divergence_, group.particles);
    if (limits_shear_) group.store(to_row(terms.grad_u), grad_u_, group.particles);
  }

  /// Takes D from that pass, and damps sound by its gradient. To damp u across a wall's jump is a
  /// drag in proportion to c_0. With a free surface the noise viscosity can stand in for it.
  void apply(const Group& group, Mask near, Terms<D>& terms) const {
    auto row = load<1 + D>(divergence_, group.particles.data());
    terms.D = select(near, row[0], terms.D);
    if (setup_.has_free_surface()) terms.damping.u = select(near, 0.0, 1.0) * terms.damping.u;
#pragma GCC unroll 9
    for (int a = 0; a < D; ++a) {
      terms.damping.u[a] += select(near, setup_.wall_sound_damping() * row[1 + a], 0.0);
    }
    if (limits_shear_) limit_shear(group, near, terms.grad_u);
  }

 private:
  static constexpr std::size_t entries = std::size_t{D} * D;
  static constexpr double resolved_reynolds = 15;

  /// No slip adds J to ∇u. Under a boundary layer that is not resolved, δu·J is a random force
  /// which viscosity is too weak to damp. So J fades as the square of |J| Δx²/ν grows.
  void limit_shear(const Group& group, Mask near, Mat<D>& grad_u) const {
    const auto without = load<entries>(grad_u_, group.particles.data());
    Mat<D> J;
    for (int k = 0; k < D * D; ++k)
      J[k / D][k % D] = select(near, grad_u[k / D][k % D] - without[k], 0.0);
    const double dx = setup_.domain.spacing;
    const double resolved =
        resolved_reynolds * (setup_.fluid.viscosity + setup_.artificial_viscosity()) / (dx * dx);
    const Real square = double_dot(J, J);
    grad_u = grad_u - (max(square - resolved * resolved, 0.0) / max(square, 1e-300)) * J;
  }

  const Discretization& setup_;
  bool limits_shear_;
  Records divergence_;  ///< D and ∇D
  Records grad_u_;
};

SPHI_END_VECTOR_CODE
