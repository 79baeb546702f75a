// The parallel driver of every pass. Each lane is one particle: it gathers its own sums, in the
// order of its own list, and writes only its own slot.
#pragma once

#include "solver/operators/terms.hpp"
#include "solver/operators/workspace.hpp"
#include "solver/parallel.hpp"
#include "solver/simd/tensor.hpp"

SPHI_BEGIN_VECTOR_CODE

/// One slot for each lane.
using Slots = const std::uint32_t*;

/// As many consecutive particles as there are lanes, with their neighbour lists.
struct Group {
  using Indices = std::array<std::uint32_t, lanes>;

  Indices own;  ///< slots; the lanes from `count` on repeat the last particle
  Indices particles;
  std::size_t count;
  NeighborList::Rows rows;

  Slots self() const { return own.data(); }
  Slots neighbor(std::size_t n) const { return rows.first + n * NeighborList::group_size; }

  /// Writes each lane's numbers to one row.
  template <std::size_t Columns>
  void store(const std::array<Real, Columns>& values, Records& records, const Indices& row) const {
    for (std::size_t c = 0; c < Columns; ++c) {
      auto column = to_array(values[c]);
      for (std::size_t lane = 0; lane < count; ++lane) records.row(row[lane])[c] = column[lane];
    }
  }

  template <std::size_t Columns>
  void store(const std::array<Real, Columns>& values, Records& records) const {
    store(values, records, own);
  }
};

template <std::size_t Columns>
std::array<Real, Columns> load(const Records& records, Slots slots) {
  return gather<Columns>(records.row(0), Records::padded(Columns), slots);
}

/// Asks early for what the next groups will read, some bytes beyond an address. The processor's own
/// prefetcher loses track of so many short streams.
inline void prefetch_ahead(const void* address, std::size_t bytes) {
  if (lanes == 1) return;
  // As an integer, since the address may lie beyond its array.
  const std::uintptr_t further = reinterpret_cast<std::uintptr_t>(address) + bytes;
  __builtin_prefetch(reinterpret_cast<void*>(further));  // NOLINT(performance-no-int-to-ptr)
}

/// Everything that a pass calls is inlined here, so that its sums stay in registers.
template <class Work>
[[gnu::flatten]] void work_through(const Neighborhood& neighborhood, std::size_t begin,
                                   std::size_t end, const Work& work) {
  const auto own = neighborhood.halo().own_slots();
  for (std::size_t first = begin; first < end; first += lanes) {
    Group group{{}, {}, std::min(lanes, end - first), neighborhood.list().rows(first)};
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      group.own[lane] = own[std::min(first + lane, end - 1)];
      group.particles[lane] = neighborhood.halo().particle(group.own[lane]);
    }
    work(group);
  }
}

template <class Work>
void for_each_group(const Neighborhood& neighborhood, const Work& work) {
  parallel_ranges(
      neighborhood.halo().own_slots().size(), NeighborList::chunk_size,
      [&](std::size_t begin, std::size_t end) { work_through(neighborhood, begin, end, work); });
}

template <int D>
struct Particle {
  Vec<D> x;
  Real V;
  Vec<D> u;
  Real p, rho, inverse_rho;

  static constexpr ParticleColumns column{D};
  static constexpr std::size_t width = Records::padded(column.count);

  static Particle at(const Workspace& workspace, Slots slots) {
    return from_row(load<column.count>(workspace.particles, slots));
  }

  /// `offsets` are slots times the width.
  static Particle at_offsets(const Workspace& workspace, Slots offsets) {
    return from_row(gather<column.count>(workspace.particles.row(0), 1, offsets));
  }

  static Particle from_row(const std::array<Real, column.count>& row) {
    return {slice<D>(row, column.x), row[column.V],   slice<D>(row, column.u),
            row[column.p],           row[column.rho], row[column.inverse_rho]};
  }
};

/// u, ρ and p as one vector.
template <int D>
Vec<D + 2> fields_of(const Particle<D>& particle) {
  Vec<D + 2> fields;
  for (int a = 0; a < D; ++a) fields[a] = particle.u[a];
  fields[D] = particle.rho;
  fields[D + 1] = particle.p;
  return fields;
}

template <int D>
void add_to_rates(const Group& group, const Rates<D>& rates, Workspace& workspace) {
  std::array<std::array<double, lanes>, 2 * D + 2> columns;
  for (int a = 0; a < D; ++a) {
    columns[a] = to_array(rates.x[a]);
    columns[D + a] = to_array(rates.u[a]);
  }
  columns[columns.size() - 2] = to_array(rates.rho);
  columns[columns.size() - 1] = to_array(rates.p);
  for (std::size_t lane = 0; lane < group.count; ++lane) {
    double* row = workspace.rates->row(group.particles[lane]);
    for (std::size_t c = 0; c < columns.size(); ++c) {
      row[c] = workspace.rates_are_unset ? columns[c][lane] : row[c] + columns[c][lane];
    }
  }
}

/// χ c_0/h: the rate at which a family damps what it takes for noise.
inline double damping_rate(const Workspace& workspace) {
  return workspace.method.damping.value_or(0) * workspace.fluid.sound_speed / workspace.filters.h;
}

/// κ_s = 1/(ρ_0 c_0² + γ p)
inline Real compressibility(const Fluid& fluid, Real p) {
  return 1.0 / (fluid.stiffness() + fluid.gamma * p);
}

SPHI_END_VECTOR_CODE
