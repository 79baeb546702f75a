#pragma once

#include <functional>
#include <string_view>

#include "solver/neighbors/neighbor_list.hpp"
#include "solver/physics.hpp"

namespace sphi::solver {

struct Workspace;

/// The hot loops, compiled from simd/entry.cpp once for each instruction set.
struct VectorCode {
  using Centers = std::function<CellGrid::Local(std::size_t)>;

  std::string_view name;
  void (*find_neighbors)(const CellGrid& grid, int dim, std::size_t count, const Centers& center,
                         NeighborList& list);
  /// Adds the model's right-hand side to workspace.rates.
  void (*add_rates)(Workspace& workspace);
};

bool is_available(Simd simd);

/// Throws InputError if this processor lacks the instruction set.
const VectorCode& vector_code(Simd simd);

}  // namespace sphi::solver
