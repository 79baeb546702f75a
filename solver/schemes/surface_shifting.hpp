// δu in a flow with a free surface. Near the surface the crowding points into the air, so only its
// part along the surface is kept (Lind et al. 2012). Without that part, a stretching sheet draws
// its particles into columns, which strike a wall one by one.
#pragma once

#include "solver/schemes/free_surface.hpp"
#include "solver/schemes/shifting.hpp"
#include "solver/schemes/surface_geometry.hpp"

SPHI_BEGIN_VECTOR_CODE

/// Points into the fluid, and fades to zero away from the air. It is a mean over the neighbours:
/// a particle's own Σ V_j ∇W lies along its crowding, and would cancel all of that.
template <int D>
Vec<D> surface_normal(const Discretization& setup, const HeldSurface<D>& surface,
                      const Group& group, const Vec<D>& x_i) {
  Vec<D> sum{};
  surface.W.for_each(group, x_i, [&](const HeldPair<D>& pair) {
    // In a full support these weights add up to d.
    const Real weight = -pair.F * dot(pair.x_ij, pair.x_ij);
    sum += weight * Vec<D>{load<D>(surface.from_air, pair.slots)};
  });
  const double faint = 0.005 * D / setup.domain.spacing;
  return (1.0 / sqrt(dot(sum, sum) + faint * faint)) * sum;
}

/// Its limit follows the local `strain`, so that still water stays still and a rigid drop is left
/// alone.
template <int D>
Vec<D> surface_shift(const Discretization& setup, const HeldSurface<D>& surface, const Group& group,
                     const Particle<D>& i, Blend blend, Real strain, Real stirring) {
  const SurfaceGeometry<D>& geometry = surface.geometry[group];
  const Real speed = setup.domain.spacing * strain;
  Vec<D> inner = shifting_velocity(setup, geometry.push, i, blend.theta * stirring, speed);
  const Real share = (1.0 - blend.shifting) * geometry.in_body();
  Vec<D> outer{};
  if (any(share * speed > 0.0)) {
    Vec<D> n = surface_normal(setup, surface, group, i.x);
    const auto along = [&](const Vec<D>& v) { return v - dot(v, n) * n; };
    // The crowding of a gently bent lattice is left alone: to shift against it damps waves.
    constexpr double harmless_crowding = 0.005;
    Vec<D> push = along(geometry.push);
    push = max(1.0 - harmless_crowding / max(norm(push), 1e-300), 0.0) * push;
    outer = along(shifting_velocity(setup, push, i, 0.0, 2.0 * speed));
  }
  return blend.shifting * inner + or_zero(share * speed > 0.0, share) * outer + geometry.spacing;
}

SPHI_END_VECTOR_CODE
