#pragma once

#include "solver/case/shape.hpp"

namespace sphi::solver {

/// The corners of a mesh's triangles, three for each, after its scale and offset. Throws InputError
/// for a damaged file, and for a mesh that is the wrong size for the domain or lies outside it.
std::vector<Point> read_mesh(const MeshFile& file, const Domain& domain);

}  // namespace sphi::solver
