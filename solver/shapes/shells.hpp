#pragma once

#include "solver/shapes/triangles.hpp"

namespace sphi::solver {

/// Closed surfaces. The triangles of one all face outwards, or all inwards.
struct Shells {
  Triangles mesh;
  std::vector<std::size_t> shell_of;  ///< each triangle
  std::size_t count = 0;
};

/// Turns flipped triangles round, and covers small holes. Throws InputError, which says where the
/// mesh is open, if it has no inside.
Shells close_shells(Triangles mesh, const Domain& domain);

}  // namespace sphi::solver
