// How a fluid with a free surface meets a wall, and comes away from it.
#pragma once

#include "solver/schemes/arrangement.hpp"

SPHI_BEGIN_VECTOR_CODE

/// A gap, in spacings, that holds the two layers next to a wall.
inline constexpr double two_layers = 1.9;

/// A drop is too soft for its pressure alone to stop it, so it meets a wall inelastically.
template <int D>
struct WallContact {
  Vec<D> normal;
  Real gap;
  Real approach;  ///< the particle's speed into the wall
  Real slowing;   ///< what ∇u takes from that speed on the way to the wall

  static WallContact of(const Particle<D>& i, const WallSums<D>& walls, const Mat<D>& grad_u) {
    const Vec<D>& n = walls.normal;
    return {n, walls.gap, walls.face_speed - dot(i.u, n),
            max(walls.gap, 0.0) * max(-dot(n, grad_u * n), 0.0)};
  }

  /// On unit volume, at the gap that is left after the time `lead`. The share θ takes the speed at
  /// the wall, which leaves a stagnation flow to its pressure. The tip of a surge needs its own
  /// speed, or its impact overshoots by half.
  Vec<D> force(const Discretization& setup, Real rho, Real theta, double lead = 0) const {
    const double dx = setup.domain.spacing;
    const Real contact = clamp((0.45 * dx - (gap - lead * approach)) * (5 / dx), 0.0, 1.0);
    const auto stopping = [&](Real speed) {
      const Real rate = max(0.3 * setup.fluid.sound_speed / dx, speed * (2.5 / dx));  // below 1/Δt
      return rate * rho * contact * max(speed, 0.0);
    };
    return (theta * stopping(approach - slowing) + (1.0 - theta) * stopping(approach)) * normal;
  }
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
