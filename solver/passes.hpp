// Runs the model over all particles, and joins it to the boundaries and to shifting.
#pragma once

#include "solver/model.hpp"
#include "solver/operators/kernel_family.hpp"
#include "solver/operators/shifting.hpp"
#include "solver/operators/transport.hpp"

SPHI_BEGIN_VECTOR_CODE

inline Mask near_wall(const Workspace& workspace, const Group& group) {
  std::array<double, lanes> near;
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    near[lane] = workspace.walls.is_near(group.particles[lane]) ? 1 : 0;
  }
  return from_array(near) > 0.0;
}

/// A family's share of each particle: θ, or 1 − θ for the plain SPH at a free surface.
template <class Family>
void run_share(const Family& operators, bool is_plain, Pass pass, Workspace& workspace) {
  constexpr int D = Family::dim;
  const bool no_slip = workspace.walls.has_no_slip();
  Records& wall_divergence = workspace.wall_divergence[is_plain ? 1 : 0];
  if (pass == Pass::wall_divergence) wall_divergence.resize(workspace.fluid_count(), 1);

  for_each_group(workspace.neighborhood, [&](const Group& group) {
    Blend blend = Blend::at(workspace, group);
    const Real share = is_plain ? 1.0 - blend.theta : blend.theta;
    const bool at_wall = no_slip && any(near_wall(workspace, group));
    if (!any(share > 0.0) || (pass == Pass::wall_divergence && !at_wall)) return;

    for (const std::uint32_t k : group.particles) __builtin_prefetch(workspace.rates->row(k), 1);
    auto i = Particle<D>::at(workspace, group.self());
    // The scheme's own share comes first, where there is one.
    const bool finds_shift = pass == Pass::rates && workspace.first_stage &&
                             workspace.method.shifting > 0 && !(is_plain && any(blend.theta > 0.0));
    Crowding<D> crowding(workspace);
    Terms<D> terms = operators.terms(group, i, [&](const Vec<D>& x_ij, Real r, Real V_j) {
      if (finds_shift) crowding.add(x_ij, r, V_j);
    });
    if (pass == Pass::wall_divergence) {
      return group.store(std::array<Real, 1>{terms.D}, wall_divergence, group.particles);
    }
    if (at_wall) {
      terms.D = select(near_wall(workspace, group),
                       load<1>(wall_divergence, group.particles.data())[0], terms.D);
    }
    if (finds_shift)
      hold_shift(workspace, group, crowding, blend.shifting, blend.theta * terms.stirring);
    Vec<D> withheld{};
    if constexpr (Family::deconvolves) {
      withheld = blend.shifting * withheld_velocity(operators, workspace, group, i, terms.grad_u);
    }
    Vec<D> delta_u = held_shift<D>(workspace, group);
    add_to_rates(group, share * model_rates<Family>(i, terms, withheld, delta_u, workspace),
                 workspace);
  });
}

template <class Family>
void run_family(const Family& operators, Pass pass, Workspace& workspace) {
  constexpr int D = Family::dim;
  if (pass == Pass::blend) return find_blend<D>(workspace);
  if (pass == Pass::filter) return model_filter(operators);
  run_share(operators, false, pass, workspace);
  if (workspace.free_surface) {
    const KernelFamily<D, false> plain(workspace, workspace.plain_slope, Gradient::symmetric,
                                       ViscousTerm::laplacian);
    run_share(plain, true, pass, workspace);
  }
}

SPHI_END_VECTOR_CODE
