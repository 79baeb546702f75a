#pragma once

#include "solver/base/discretization.hpp"
#include "solver/pairs/pairs.hpp"

SPHI_BEGIN_VECTOR_CODE

/// Replaces V = m/ρ by the paper's other volume element (deq:2018ppp2),
/// V_i = 1/√(Σ_j φ_ij Σ_j w_ij). A ghost keeps its own.
template <int D>
void use_kernel_volumes(const Discretization& setup, Slots& slots, Records& volumes) {
  volumes.resize(slots.size(), 1);
  for_each_group(slots, [&](const Group& group) {
    const ProfileLanes w(setup.filters.w);
    const ProfileLanes phi(setup.filters.phi);
    Real sum_w = 0.0;
    Real sum_phi = 0.0;
    for_each_pair<Volumes::left_out>(group, Particle<D>::of(group).x, w, [&](const Pair<D>& pair) {
      sum_w += pair.F;
      sum_phi += phi(pair.r);
    });
    group.store(std::array<Real, 1>{1.0 / sqrt(sum_phi * sum_w)}, volumes);
  });
  slots.share(volumes);
  parallel_for(slots.size(), [&](std::size_t slot) {
    if (!slots.is_ghost(slot)) slots.rows().row(slot)[SlotColumns(D).V] = *volumes.row(slot);
  });
}

SPHI_END_VECTOR_CODE
