// The paper's model, steps [1] to [7], written once against a family of operators.
#pragma once

#include "solver/operators/lanes.hpp"
#include "solver/operators/terms.hpp"

SPHI_BEGIN_VECTOR_CODE

/// Steps [1] to [3]: ⟨ρ⟩, ⟨p⟩ and ũ, wherever the family's operators need them.
template <class Family>
void model_filter(const Family& operators) {
  operators.filter();
}

/// Steps [4] to [7] at one particle. The body force b of step [6] is already in the rates.
template <class Family, int D = Family::dim>
Rates<D> model_rates(const Particle<D>& i, const Terms<D>& t, const Vec<D>& withheld,
                     const Vec<D>& delta_u, const Workspace& workspace) {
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

  // [7] motion. The paper withholds nothing: see transport.hpp.
  d_dt.x = i.u - withheld;

  // Not in the paper: a particle that moves with u + δu sees each field f change by δu·∇f.
  const Rates<D> shifting{delta_u, t.grad_u * delta_u, dot(t.grad_rho, delta_u),
                          dot(t.grad_p, delta_u)};
  return d_dt + shifting + t.damping;
}

SPHI_END_VECTOR_CODE
