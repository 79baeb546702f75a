// The paper's model, steps [1] to [7], written once against a family of operators.
#pragma once

#include "solver/operators/kernel_family.hpp"
#include "solver/operators/shifting.hpp"

SPHI_BEGIN_VECTOR_CODE

/// Steps [4] to [7] at one particle. The body force b of step [6] is already in the rates.
template <class Family, int D = Family::dim>
Rates<D> model_rates(const Particle<D>& i, const Terms<D>& t, const Vec<D>& delta_u,
                     const Workspace& workspace) {
  const Fluid& fluid = workspace.fluid;
  const double gamma = fluid.gamma;
  const Real kappa_s = compressibility(fluid, i.p);
  // δ h c_0 is the diffusivity of δ-SPH; α damps sound by as much.
  const double diffusivity = workspace.method.diffusion * workspace.filters.h * fluid.sound_speed;
  const double alpha = diffusivity / (gamma - 1);
  Rates<D> d_dt;

  // [4] continuity
  d_dt.rho = -i.rho * t.D;

  // [5] pressure
  if constexpr (Family::tait) {
    d_dt.rho += diffusivity * i.rho * t.L_rho;
    d_dt.p = (-t.D + diffusivity * t.L_p) / kappa_s;
  } else {
    d_dt.p = (-t.D + gamma * alpha * t.L_p - alpha * t.L_rho) / kappa_s;
  }

  // [6] momentum
  d_dt.u = i.inverse_rho * (t.div_sigma - t.G);

  // [7] motion
  d_dt.x = i.u;

  // Not in the paper: a particle that moves with u + δu sees each field f change by δu·∇f.
  const Rates<D> shifting{delta_u, t.grad_u * delta_u, dot(t.grad_rho, delta_u),
                          dot(t.grad_p, delta_u)};
  return d_dt + shifting + t.damping;
}

/// Adds θ of a family's rates, or for the plain SPH at a surface 1 − θ; see free_surface.hpp.
template <class Family>
void add_share(const Family& operators, bool is_plain, Workspace& workspace) {
  constexpr int D = Family::dim;
  for_each_group(workspace.neighborhood, [&](const Group& group) {
    const Blend blend = Blend::at(workspace, group);
    const bool in_bulk = any(blend.theta > 0.0);
    if (is_plain ? !any(blend.theta < 1.0) : !in_bulk) return;
    const auto i = Particle<D>::at(workspace, group.self());
    const Terms<D> terms = operators.terms(group, i);
    if (workspace.first_stage && !(is_plain && in_bulk)) {
      hold_shift<D>(workspace, group, blend.shifting, blend.theta * terms.stirring);
    }
    const Rates<D> rates =
        model_rates<Family>(i, terms, held_shift<D>(workspace, group), workspace);
    add_to_rates(group, (is_plain ? 1.0 - blend.theta : blend.theta) * rates, workspace);
  });
}

template <class Family>
void add_model_rates(const Family& operators, Workspace& workspace) {
  constexpr int D = Family::dim;
  if (workspace.free_surface && workspace.first_stage) find_blend<D>(workspace);
  operators.filter();                      // [1] to [3]
  add_share(operators, false, workspace);  // [4] to [7]
  if (workspace.free_surface) {
    const KernelFamily<D, false> plain(workspace, workspace.plain_slope, Gradient::symmetric,
                                       ViscousTerm::laplacian);
    add_share(plain, true, workspace);
  }
}

SPHI_END_VECTOR_CODE
