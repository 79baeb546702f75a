// How a fluid with a free surface meets a wall, and comes away from it.
#pragma once

#include "solver/schemes/arrangement.hpp"

SPHI_BEGIN_VECTOR_CODE

/// A gap, in spacings, that holds the two layers next to a wall.
inline constexpr double two_layers = 1.9;

/// A drop is too soft for its pressure alone to stop it, so it meets a wall inelastically.
template <int D>
struct ContactForce {
  Vec<D> normal;
  Real plain;  ///< for the particle's own speed
  /// For that speed extrapolated to the wall, which leaves a stagnation flow to its pressure.
  Real resolved;

  static ContactForce of(const Discretization& setup, const Particle<D>& i,
                         const WallSums<D>& walls, const Mat<D>& grad_u) {
    const double dx = setup.domain.spacing;
    const Vec<D>& n = walls.normal;
    const Real contact = clamp((0.45 * dx - walls.gap) * (5 / dx), 0.0, 1.0);
    const auto stopping = [&](Real speed) {
      const Real rate = max(0.3 * setup.fluid.sound_speed / dx, speed * (2.5 / dx));  // below 1/Δt
      return rate * i.rho * contact * max(speed, 0.0);
    };
    const Real approach = walls.face_speed - dot(i.u, n);
    const Real slowing = max(walls.gap, 0.0) * max(-dot(n, grad_u * n), 0.0);
    return {n, stopping(approach), stopping(approach - slowing)};
  }

  /// The tip of a surge needs the plain force, or its impact overshoots by half.
  Vec<D> blended(Real theta) const { return (theta * resolved + (1.0 - theta) * plain) * normal; }
};

/// 1 where a wall would have to pull, since the pressure would be gone within Δx/(2 c_0) if the
/// fluid stuck to it. `divergence` is that of such a fluid. It is a free surface already, although
/// no gap shows yet.
template <int D>
Real parts_from_wall(const Discretization& setup, const Particle<D>& i, Real gap, Real divergence,
                     double flow_speed) {
  const double dx = setup.domain.spacing;
  const double c = setup.fluid.sound_speed;
  const double noise = 0.02 * flow_speed + 1e-9 * c;
  const Real loss = (0.5 * c) * i.rho * (dx * divergence - noise);
  return select(gap < two_layers * dx, select(loss > i.p, 1.0, 0.0), 0.0);
}

SPHI_END_VECTOR_CODE
