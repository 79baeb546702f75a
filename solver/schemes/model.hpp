// The paper's model, steps [1] to [7]. The schemes differ in the Terms that they hand to it.
#pragma once

#include "solver/base/discretization.hpp"
#include "solver/pairs/held_kernel.hpp"
#include "solver/schemes/terms.hpp"

SPHI_BEGIN_VECTOR_CODE

/// A row of FilteredColumns.
template <int D>
struct Filtered {
  static constexpr FilteredColumns column{D};

  Vec<D> u;
  Real rho, p, kappa, inverse_rho;

  static Filtered from_row(const std::array<Real, column.count>& row) {
    return {slice<D>(row, column.u), row[column.rho], row[column.p], row[column.kappa],
            row[column.inverse_rho]};
  }

  std::array<Real, column.count> row() const {
    std::array<Real, column.count> values;
    for (int a = 0; a < D; ++a) values[column.u + a] = u[a];
    values[column.rho] = rho;
    values[column.p] = p;
    values[column.kappa] = kappa;
    values[column.inverse_rho] = inverse_rho;
    return values;
  }
};

/// Steps [1] to [3]. Near a free surface the filter would be one-sided, so it fades with θ.
/// The weights are those of `held_w`, unless that is null. Then other visitors may join the loop.
template <int D, class... Visit>
Filtered<D> model_filter(const Discretization& setup, const Group& group, Real theta,
                         const HeldKernel<D>* held_w, const Visit&... visits) {
  auto i = Particle<D>::of(group);
  const Real kappa_i = compressibility(setup.fluid, i.p);
  if (!any(theta > 0.0)) return {i.u, i.rho, i.p, kappa_i, i.inverse_rho};
  Filtered<D> sum{};
  const auto add = [&](const Particle<D>& j, Real V_w) {
    // [1] ⟨ρ⟩_i = ρ_i + Σ V_j (ρ_j − ρ_i) w_ij
    sum.rho += V_w * (j.rho - i.rho);

    // [2] ⟨p⟩_i = p_i + Σ V_j (p_j − p_i) w_ij
    sum.p += V_w * (j.p - i.p);

    // [3] ũ_i = u_i + Σ V_j ρ_j (u_j − u_i) w_ij / ⟨ρ⟩_i
    sum.u += (V_w * j.rho) * (j.u - i.u);

    // The coefficients of L in step [5], filtered alike
    sum.kappa += V_w * (compressibility(setup.fluid, j.p) - kappa_i);
    sum.inverse_rho += V_w * (j.inverse_rho - i.inverse_rho);
  };
  if (held_w != nullptr) {
    held_w->for_each(group, i.x, [&](const HeldPair<D>& pair) { add(pair.j, pair.F); });
  } else {
    for_each_pair(
        group, i.x, ProfileLanes(setup.filters.w),
        [&](const Pair<D>& pair) { add(pair.j, pair.F); }, visits...);
  }
  const Real rho = i.rho + theta * sum.rho;
  return {i.u + (theta / rho) * sum.u, rho, i.p + theta * sum.p, kappa_i + theta * sum.kappa,
          i.inverse_rho + theta * sum.inverse_rho};
}

/// The two ways in which we move a particle otherwise than with u.
template <int D>
struct Drift {
  Vec<D> shift;     ///< δu
  Vec<D> withheld;  ///< β u′
};

/// Steps [4] to [7] at one particle. step/sources.cpp adds the body force b of step [6].
template <bool Tait, int D>
Rates<D> model_rates(const Discretization& setup, const Particle<D>& i, const Terms<D>& t,
                     const Drift<D>& drift) {
  const Fluid& fluid = setup.fluid;
  const double gamma = fluid.gamma;
  const Real kappa_s = compressibility(fluid, i.p);
  // δ h c_0 is the diffusivity of δ-SPH; α damps sound by as much.
  const double diffusivity = setup.method.diffusion * setup.filters.h * fluid.sound_speed;
  const double alpha = diffusivity / (gamma - 1);
  Rates<D> d_dt;

  // [4] continuity
  d_dt.rho = -i.rho * t.D;

  // [5] pressure. Plain SPH diffuses ρ and p alike, which keeps them on Tait's curve.
  if constexpr (Tait) {
    d_dt.rho += diffusivity * i.rho * t.L_rho;
    d_dt.p = (-t.D + diffusivity * t.L_p) / kappa_s;
  } else {
    d_dt.p = (-t.D + gamma * alpha * t.L_p - alpha * t.L_rho) / kappa_s;
  }

  // [6] momentum
  d_dt.u = i.inverse_rho * (t.div_sigma - t.G);

  // [7] motion
  d_dt.x = i.u;

  // The rest is not in the paper. A particle that moves with u + δu sees each field f change by
  // δu·∇f.
  const Vec<D>& delta_u = drift.shift;
  const Rates<D> moved{delta_u - drift.withheld, t.grad_u * delta_u, dot(t.grad_rho, delta_u),
                       dot(t.grad_p, delta_u)};
  d_dt.u += (fluid.density * setup.artificial_viscosity() * i.inverse_rho) * t.L_u;
  return d_dt + moved + t.damping;
}

SPHI_END_VECTOR_CODE
