// The loop over a group's neighbours.
#pragma once

#include "solver/pairs/lanes.hpp"
#include "solver/pairs/profile_lanes.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D>
struct Pair {
  std::size_t place;  ///< in its run, so that one visitor can leave numbers for the next
  LaneRows slots;     ///< of j
  LaneRows offsets;   ///< of j's rows, in records as wide as the particles'
  Particle<D> j;
  Vec<D> x_ij;
  Real V_j;
  Real r;
  Real kernel;  ///< the loop's radial function at r

  template <std::size_t Columns>
  std::array<Real, Columns> row_of_j(const Records& records) const {
    if constexpr (Records::padded(Columns) != Particle<D>::width)
      return load<Columns>(records, slots);
    return gather<Columns>(records.row(0), 1, offsets);
  }
};

/// Rows of the neighbour list that a loop prepares at a time: few enough to stay in the first
/// cache, and a multiple of what a radial function takes at once.
inline constexpr std::size_t pairs_in_run = 32;
inline constexpr std::size_t radii_at_once = 4;
using Radii = Vec<radii_at_once>;
/// Then the divider works on it while the next rows are fetched. AVX-512 sums a series instead.
inline constexpr bool sqrt_is_one_instruction = lanes < 8;

/// A visitor whose loop is left out unless it is wanted.
template <class Visit>
struct OnlyIf {
  bool wanted;
  Visit visit;

  void operator()(const auto& pair) const { visit(pair); }
};
template <class Visit>
OnlyIf(bool, Visit) -> OnlyIf<Visit>;

/// A number for each place in a run, and for those that round it up.
using RunValues = std::array<Real, pairs_in_run + radii_at_once>;

/// In place of a visitor: leaves the values of another radial function for the next ones.
struct SecondKernel {
  bool wanted;
  const ProfileLanes& radial;
  RunValues& values;
};

/// Those of the particles' rows, for `count` rows of a list. A vector multiplication here saves two
/// scalar ones for each load.
template <int D>
void find_offsets(LaneRows slots, std::size_t count, std::uint32_t* offsets) {
  constexpr std::size_t stride = NeighborList::group_size;
#pragma GCC unroll 2
  for (std::size_t k = 0; k < count * stride; k += stride) {
    for (std::size_t lane = 0; lane < lanes; ++lane)
      offsets[k + lane] = slots[k + lane] * static_cast<std::uint32_t>(Particle<D>::width);
  }
}

/// Calls each visit(pair) for each neighbour, in order.
///
/// Fetching a position, its square root and a polynomial is one long chain of dependent steps. In
/// loops of their own, the chains of several pairs overlap. Each visitor gets its own loop too, so
/// that its sums have the registers to themselves.
template <int D, class... Visit>
void for_each_pair(const Group& group, const Vec<D>& x_i, const ProfileLanes& radial,
                   const Visit&... visits) {
  constexpr std::size_t stride = NeighborList::group_size;
  const double* table = group.slots.rows().row(0);
  struct Prepared {
    Vec<D> x_ij;
    Real V_j;
  };
  std::array<Prepared, pairs_in_run> run;
  RunValues r;
  RunValues kernel;
  std::array<std::uint32_t, pairs_in_run * stride> offsets;
  for (std::size_t first = 0; first < group.rows.count; first += pairs_in_run) {
    const std::size_t count = std::min(pairs_in_run, group.rows.count - first);
    find_offsets<D>(group.neighbor(first), count, offsets.data());
    for (std::size_t n = 0; n < count; ++n) {
      auto j = Particle<D>::at_offsets(table, &offsets[n * stride]);
      prefetch_ahead(group.neighbor(first + n), 2048);
      prefetch_ahead(table + offsets[n * stride + lanes - 1],
                     32 * sizeof(double) * Particle<D>::width);
      Vec<D> x_ij = x_i - j.x;
      run[n].x_ij = x_ij;
      run[n].V_j = j.V;
      r[n] = sqrt_is_one_instruction ? norm(x_ij) : dot(x_ij, x_ij);
    }
    for (std::size_t n = 0; n < count && !sqrt_is_one_instruction; ++n) r[n] = sqrt(r[n]);
    for (std::size_t k = 0; k + 1 < radii_at_once; ++k) r[count + k] = 0.0;
    radial.evaluate<radii_at_once>(r.data(), kernel.data(), count);
    const auto visit_run = [&]<class One>(const One& visit) {
      if constexpr (requires { visit.wanted; }) {
        if (!visit.wanted) return;
      }
      if constexpr (std::is_same_v<One, SecondKernel>) {
        visit.radial.template evaluate<radii_at_once>(r.data(), visit.values.data(), count);
      } else {
        for (std::size_t n = 0; n < count; ++n) {
          visit(Pair<D>{n, group.neighbor(first + n), &offsets[n * stride],
                        Particle<D>::at_offsets(table, &offsets[n * stride]), run[n].x_ij,
                        run[n].V_j, r[n], kernel[n]});
        }
      }
    };
    (visit_run(visits), ...);
  }
}

/// M = Σ_j V_j (x_j − x_i) ⊗ ∇K_ij, for the kernel whose K'(r)/r is `slope`. As an integral it is
/// I.
template <int D>
Mat<D> first_moment(const Group& group, const Vec<D>& x_i, const ProfileLanes& slope) {
  Mat<D> sum{};
  for_each_pair(group, x_i, slope, [&](const Pair<D>& pair) {
    sum += outer(pair.x_ij, (pair.V_j * pair.kernel) * pair.x_ij);
  });
  return -1.0 * from_lower(sum);
}

SPHI_END_VECTOR_CODE
