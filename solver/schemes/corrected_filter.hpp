// Steps [1] to [3] for a closed flow with boundaries, at the particles and at the ghosts.
#pragma once

#include "solver/pairs/interpolate.hpp"
#include "solver/schemes/model.hpp"
#include "solver/space/ghost_neighbors.hpp"

SPHI_BEGIN_VECTOR_CODE

/// ⟨f⟩_i = f_i + Σ V_j (f_j − f_i − ∇f·x_ji) w_ij, with ∇f from a least-squares fit, and u weighted
/// with ρ. It is exact for a linear f, also deep in a wall, where the ghosts end within the
/// support.
template <int D>
[[gnu::noinline, gnu::flatten]] Filtered<D> corrected_filter(const Discretization& setup,
                                                             const Group& group) {
  constexpr FlowColumns column(D);
  const auto i = Particle<D>::of(group);
  Vec<D + 2> sum{};
  Vec<D> offset{};
  Mat<D> M{};
  Tuple<Vec<D + 2>, D> slopes{};
  const auto add_geometry = [&](const Pair<D>& pair) {
    const Real V_w = pair.F;
    offset += V_w * pair.x_ij;
    M += outer(pair.x_ij, abs(V_w) * pair.x_ij);
  };
  const auto add_fields = [&](const Pair<D>& pair) {
    const Real V_w = pair.F;
    Vec<D + 2> change = pair.j.flow() - i.flow();
#pragma GCC unroll 9
    for (int a = 0; a < D; ++a) change[column.u + a] *= pair.j.rho;
    sum += V_w * change;
#pragma GCC unroll 9
    for (int a = 0; a < D; ++a) slopes[a] += (abs(V_w) * pair.x_ij[a]) * change;
  };
  for_each_pair(group, i.x, ProfileLanes(setup.filters.w), add_geometry, add_fields);

  // ∇f·Σ V w x_ji = slopes·M⁻¹ offset. It is left out if the neighbours do not span the space.
  M = from_lower(M);
  const Real size = trace(M);
  const Mat<D> shape = select(size > 0.0, 1.0 / size, 0.0) * M;
  const Mat<D> adjugate = cofactors(shape);
  const Real determinant = dot(shape[0], adjugate[0]);
  const Vec<D> lever =
      select(determinant > 1e-6, 1.0 / (determinant * size), 0.0) * (adjugate * offset);
  for (int a = 0; a < D; ++a) sum = sum - lever[a] * slopes[a];

  const Real rho = i.rho + sum[column.rho];
  const Real p = i.p + sum[column.p];
  return {i.u + (1.0 / rho) * slice<D>(sum.entries, column.u), rho, p,
          compressibility(setup.fluid, p), 1.0 / rho};
}

/// The mirror image of a filtered field is the filter of the mirrored field only at a flat wall.
/// Elsewhere it would put a jump under φ.
template <int D>
void filter_ghosts(const Discretization& setup, const Slots& slots, const GhostNeighbors& neighbors,
                   Records& filtered) {
  const auto centers = neighbors.centers();
  for_each_point_group(slots, neighbors.list(), centers.size(), group_grain(centers.size()),
                       [&](Group group) {
                         for (std::uint32_t& own : group.own) own = centers[own];
                         group.store(corrected_filter<D>(setup, group).row(), filtered);
                       });
  neighbors.refresh(slots, filtered);
}

SPHI_END_VECTOR_CODE
