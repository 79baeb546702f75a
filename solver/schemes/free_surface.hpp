// The paper's reconstruction holds only where the support touches no boundary. In a flow with a
// free surface, each particle gets a weight θ: 1 for the scheme's own right-hand side in the bulk,
// falling to 0 for plain symmetric SPH within h of the surface. Walls need no blend: their
// mirrored dummies fill the support.
#pragma once

#include "solver/base/discretization.hpp"
#include "solver/pairs/held_kernel.hpp"

SPHI_BEGIN_VECTOR_CODE

/// What a particle's distance from the surface means for it. It is held through a step.
struct Blend {
  Real theta;
  Real shifting;  ///< the share of δu that is kept whole; see surface_shifting.hpp

  static Blend at(const Discretization& setup, const Records& held, const Group& group) {
    if (!setup.has_free_surface()) return {1.0, 1.0};
    prefetch_ahead(held.row(group.particles[0]), 512);
    auto row = load<2>(held, group.particles.data());
    return {row[0], row[1]};
  }
};

/// 1 where the least eigenvalue of Σ_j V_j (x_j − x_i) ⊗ ∇w_ij, walls included, is below 0.75.
/// W keeps its moments if it is w.
template <int D>
Real is_on_surface(const Discretization& setup, const HeldKernel<D>& W, const Group& group) {
  Mat<D> M = W.keeps_moments() ? W.moments(group).M
                               : first_moment(group, Particle<D>::of(group).x,
                                              ProfileLanes(setup.filters.w_slope));
  // The eigenvalues of M are all above 0.75 if the leading minors of M − 0.75 I are positive.
  Mat<D> m = M - 0.75 * identity<D>();
  Mat<D> c = cofactors(m);
  return select(min(min(m[0][0], c[D - 1][D - 1]), dot(m[0], c[0])) > 0.0, 0.0, 1.0);
}

template <int D>
Blend blend_at(const Discretization& setup, const Group& group, const Records& marks) {
  const double radius = setup.interaction_radius();
  Vec<D> x_i = Particle<D>::of(group).x;
  Real to_surface = radius * radius;
  for (std::size_t n = 0; n < group.rows.count; ++n) {
    prefetch_list(group.neighbor(n));
    const Mask on_surface = load<1>(marks, group.neighbor(n))[0] > 0.0;
    if (!any(on_surface)) continue;
    Vec<D> x_ij = x_i - Particle<D>::at(group.slots, group.neighbor(n)).x;
    to_surface = select(on_surface, min(to_surface, dot(x_ij, x_ij)), to_surface);
  }
  // A lattice has particles at the support's very edge, where round-off must not decide.
  const Mask near = to_surface < (1 - 1e-6) * radius * radius;
  const Real d = sqrt(to_surface);
  const Real s = clamp(d / std::min(setup.filters.h, radius / 2) - 1.0, 0.0, 1.0);
  const double ramp = std::min(2 * shifting_h_ratio * setup.domain.spacing, radius / 1.3);
  return {select(near, s * s * (3.0 - 2.0 * s), 1.0),
          select(near, clamp(d / ramp - 0.3, 0.0, 1.0), 1.0)};
}

/// `marks` has 1 in each slot that is on the surface.
template <int D>
void find_blend(const Discretization& setup, const Slots& slots, const Records& marks,
                Records& held) {
  held.resize(slots.particles(), 2);
  for_each_group(slots, [&](const Group& group) {
    Blend blend = blend_at<D>(setup, group, marks);
    group.store(std::array<Real, 2>{blend.theta, blend.shifting}, held, group.particles);
  });
}

SPHI_END_VECTOR_CODE
