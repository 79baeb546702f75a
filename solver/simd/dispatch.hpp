#pragma once

#include <functional>
#include <string_view>

#include "solver/neighbors/neighbor_list.hpp"
#include "solver/physics.hpp"

namespace sphi::solver {

class Records;
struct Workspace;

/// A request for d + 2 consecutive columns of the fluid's records, at other points.
struct Interpolation {
  std::span<const Point> points;
  const NeighborList& list;  ///< of the fluid near each point
  const Records& source;
  std::size_t first_column;
};

/// The hot loops, compiled from simd/entry.cpp once for each instruction set.
struct VectorCode {
  using Centers = std::function<CellGrid::Local(std::size_t)>;

  std::string_view name;
  void (*find_neighbors)(const CellGrid& grid, int dim, std::size_t count, const Centers& center,
                         NeighborList& list);
  /// Adds the model's right-hand side to workspace.rates.
  void (*add_rates)(Workspace& workspace);
  /// Each point's row gets the values, and then a number that is zero if no fluid is near.
  void (*interpolate)(const Workspace& workspace, const Interpolation& job, Records& results);
};

bool is_available(Simd simd);

/// Throws InputError if this processor lacks the instruction set.
const VectorCode& vector_code(Simd simd);

}  // namespace sphi::solver
