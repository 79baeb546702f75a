// The names of the columns in every table of particles.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

namespace sphi::solver {

/// The flow: d components of u, then p and ρ, from the column `first` on. A loop that needs no ρ
/// thus loads four numbers.
struct FlowColumns {
  explicit constexpr FlowColumns(std::size_t dim, std::size_t first = 0)
      : u(first), p(u + dim), rho(p + 1), end(rho + 1) {}

  std::size_t u, p, rho, end;
};

/// The evolved fields, their rates, and a checkpoint, whose order is x, u, ρ, p.
struct FieldColumns : FlowColumns {
  explicit constexpr FieldColumns(std::size_t dim) : FlowColumns(dim, dim) { std::swap(p, rho); }

  std::size_t x = 0;
};

/// The slots. The first four are all that a distance and a weight need.
struct SlotColumns : FlowColumns {
  explicit constexpr SlotColumns(std::size_t dim)
      : FlowColumns(dim, 4),
        V(dim),
        inverse_rho(dim < 3 ? 3 : end),
        count(std::max(end, inverse_rho + 1)) {}

  std::size_t x = 0, V, inverse_rho, count;
};

/// ũ, ⟨p⟩, ⟨ρ⟩, and the two coefficients that L needs filtered: ⟨κ_s⟩ and ⟨1/ρ⟩.
struct FilteredColumns : FlowColumns {
  explicit constexpr FilteredColumns(std::size_t dim)
      : FlowColumns(dim), kappa(end), inverse_rho(end + 1), count(end + 2) {}

  std::size_t kappa, inverse_rho, count;
};

/// The flow interpolated at a point. `found` is zero if no fluid is near.
struct InterpolatedColumns : FlowColumns {
  explicit constexpr InterpolatedColumns(std::size_t dim)
      : FlowColumns(dim), found(end), count(end + 1) {}

  std::size_t found, count;
};

}  // namespace sphi::solver
