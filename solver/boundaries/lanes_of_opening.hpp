#pragma once

#include "solver/boundaries/solids.hpp"

namespace sphi::solver {

/// A line across an opening, along which points pass through its buffer.
struct Lane {
  Point x;  ///< on the face
  double area;
};

/// Lanes about Δx apart, which share the part of the face that the walls leave open. Throws
/// InputError if there is none, or if a wall within `reach` of the face stands in their way.
std::vector<Lane> open_lanes(const Settings& settings, const Opening& opening, const Solids& solids,
                             double reach);

/// The lanes of no flow that fill the edges where the face meets those of the earlier openings.
std::vector<Lane> edge_lanes(const Settings& settings, std::size_t opening, const Solids& solids,
                             double reach);

/// Without a given pressure, what enters must leave. Throws InputError if it does not.
void require_balance(const Settings& settings, std::span<const std::vector<Lane>> lanes,
                     double volume);

}  // namespace sphi::solver
