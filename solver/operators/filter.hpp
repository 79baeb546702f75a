// Steps [1] to [3] of the paper's model: the fields filtered with w.
#pragma once

#include "solver/operators/free_surface.hpp"

SPHI_BEGIN_VECTOR_CODE

/// ũ, ⟨p⟩, ⟨ρ⟩, and the two coefficients that L needs filtered: ⟨κ_s⟩ and ⟨1/ρ⟩.
template <int D>
struct Filtered {
  static constexpr std::size_t columns = D + 4;

  Vec<D> u;
  Real p, rho, kappa, inverse_rho;

  static Filtered from_row(const std::array<Real, columns>& row) {
    return {slice<D>(row, 0), row[D], row[D + 1], row[D + 2], row[D + 3]};
  }

  std::array<Real, columns> row() const {
    std::array<Real, columns> values;
    for (int a = 0; a < D; ++a) values[a] = u[a];
    values[D] = p;
    values[D + 1] = rho;
    values[D + 2] = kappa;
    values[D + 3] = inverse_rho;
    return values;
  }
};

/// ⟨f⟩_i = f_i + Σ_j V_j (f_j − f_i) w_ij,   ũ_i = u_i + Σ_j V_j ρ_j (u_j − u_i) w_ij / ⟨ρ⟩_i
template <int D>
Filtered<D> filter_at(const Workspace& workspace, const Group& group) {
  const ProfileLanes w(workspace.filters.w);
  auto i = Particle<D>::at(workspace, group.self());
  const Real kappa_i = compressibility(workspace.fluid, i.p);
  Filtered<D> sum{};
  for_each_pair(workspace, group, i.x, w, [&](const Pair<D>& pair) {
    const Particle<D>& j = pair.j;
    const Real weight = pair.V_j * pair.kernel;
    sum.rho += weight * (j.rho - i.rho);
    sum.p += weight * (j.p - i.p);
    sum.u += (weight * j.rho) * (j.u - i.u);
    sum.kappa += weight * (compressibility(workspace.fluid, j.p) - kappa_i);
    sum.inverse_rho += weight * (j.inverse_rho - i.inverse_rho);
  });
  // Near a free surface the filter would be one-sided, so it fades with θ.
  const Real theta = Blend::at(workspace, group).theta;
  const Real rho = i.rho + theta * sum.rho;
  return {i.u + (theta / rho) * sum.u, i.p + theta * sum.p, rho, kappa_i + theta * sum.kappa,
          i.inverse_rho + theta * sum.inverse_rho};
}

template <int D>
void filter_fields(Workspace& workspace) {
  const Halo& halo = workspace.neighborhood.halo();
  workspace.filtered.resize(halo.slots(), Filtered<D>::columns);
  for_each_group(workspace.neighborhood, [&](const Group& group) {
    group.store(filter_at<D>(workspace, group).row(), workspace.filtered);
  });
  halo.refresh(workspace.filtered);
  workspace.walls.mirror_filtered(workspace);
}

/// Replaces V = m/ρ by the paper's other volume element (deq:2018ppp2),
/// V_i = 1/√(Σ_j φ_ij Σ_j w_ij).
template <int D>
void use_kernel_volumes(Workspace& workspace) {
  const Halo& halo = workspace.neighborhood.halo();
  Records& volumes = workspace.filtered;
  volumes.resize(halo.slots(), 1);
  for_each_group(workspace.neighborhood, [&](const Group& group) {
    const ProfileLanes w(workspace.filters.w);
    const ProfileLanes phi(workspace.filters.phi);
    Vec<D> x_i = Particle<D>::at(workspace, group.self()).x;
    Real sum_w = 0.0;
    Real sum_phi = 0.0;
    for_each_pair(workspace, group, x_i, w, [&](const Pair<D>& pair) {
      sum_w += pair.kernel;
      sum_phi += phi(pair.r);
    });
    group.store(std::array<Real, 1>{1.0 / sqrt(sum_phi * sum_w)}, volumes);
  });
  halo.refresh(volumes);
  parallel_for(halo.slots(), [&](std::size_t slot) {
    if (halo.particle(slot) >= workspace.fluid_count()) return;  // a dummy keeps its own
    workspace.particles.row(slot)[ParticleColumns(D).V] = *volumes.row(slot);
  });
}

SPHI_END_VECTOR_CODE
