// The loop over a group's neighbours.
#pragma once

#include "solver/operators/lanes.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D>
struct Pair {
  Slots slots;  ///< of j
  Particle<D> j;
  Vec<D> x_ij;
  Real V_j;
  Real r;
  Real kernel;  ///< the loop's radial function at r
};

/// Rows of the neighbour list that a loop prepares at a time: few enough to stay in the first
/// cache, and a multiple of what a radial function takes at once.
inline constexpr std::size_t pairs_in_run = 32;
inline constexpr std::size_t radii_at_once = 4;
using Radii = Vec<radii_at_once>;

/// Calls visit(pair) for each neighbour, in order. `radial` maps Radii to its values there.
///
/// Fetching a position, its square root and a polynomial is one long chain of dependent steps. In
/// loops of their own, the chains of several pairs overlap, and the sums have the registers to
/// themselves.
template <int D, class Radial, class Visit>
void for_each_pair(const Workspace& workspace, const Group& group, const Vec<D>& x_i,
                   const Radial& radial, const Visit& visit) {
  constexpr std::size_t stride = NeighborList::group_size;
  std::array<Vec<D>, pairs_in_run> x_ij;
  std::array<Real, pairs_in_run> V_j;
  // Row offsets, found with a few vector multiplications in place of two scalar ones for each load.
  std::array<std::uint32_t, pairs_in_run * stride> offsets;
  std::array<Radii, pairs_in_run / radii_at_once> r;
  std::array<Radii, pairs_in_run / radii_at_once> kernel;
  for (std::size_t first = 0; first < group.rows.count; first += pairs_in_run) {
    const std::size_t count = std::min(pairs_in_run, group.rows.count - first);
    const std::size_t batches = (count + radii_at_once - 1) / radii_at_once;
    for (std::size_t k = 0; k < (count - 1) * stride + lanes; k += lanes == 1 ? stride : 1) {
      offsets[k] = group.neighbor(first)[k] * static_cast<std::uint32_t>(Particle<D>::width);
    }
    r[batches - 1] = Radii{};
    for (std::size_t n = 0; n < count; ++n) {
      auto j = Particle<D>::at_offsets(workspace, &offsets[n * stride]);
      prefetch_ahead(workspace.particles, group.neighbor(first + n));
      x_ij[n] = x_i - j.x;
      V_j[n] = j.V;
      r[n / radii_at_once][n % radii_at_once] = norm(x_ij[n]);
    }
    for (std::size_t batch = 0; batch < batches; ++batch) kernel[batch] = radial(r[batch]);
    for (std::size_t n = 0; n < count; ++n) {
      const std::size_t batch = n / radii_at_once;
      const int place = n % radii_at_once;
      visit(Pair<D>{group.neighbor(first + n),
                    Particle<D>::at_offsets(workspace, &offsets[n * stride]), x_ij[n], V_j[n],
                    r[batch][place], kernel[batch][place]});
    }
  }
}

SPHI_END_VECTOR_CODE
