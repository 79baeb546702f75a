#pragma once

#include <functional>
#include <string_view>

#include "solver/neighbors/neighbor_list.hpp"
#include "solver/physics.hpp"

namespace sphi::solver {

class Records;
struct Profile;
struct Workspace;

enum class Pass {
  blend,            ///< θ, once in a step of a flow with a free surface
  filter,           ///< the model's steps [1] to [3]
  wall_divergence,  ///< D near walls, if any is no-slip; see Walls::Condition
  rates,            ///< steps [4] to [7], added to Workspace::rates
};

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
  void (*run_pass)(Pass pass, Workspace& workspace);
  /// Each point's row gets the values, and then a number that is zero if no fluid is near.
  void (*interpolate)(const Workspace& workspace, const Interpolation& job, Records& results);
  /// Replaces each r by f(r), as the pair loops evaluate it. The count is a multiple of 32.
  void (*evaluate_profile)(const Profile& profile, std::span<double> values);
};

bool is_available(Simd simd);

/// Throws InputError if this processor lacks the instruction set.
const VectorCode& vector_code(Simd simd);

}  // namespace sphi::solver
