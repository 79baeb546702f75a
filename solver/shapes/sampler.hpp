#pragma once

#include "solver/shapes/facet.hpp"
#include "solver/shapes/region.hpp"

namespace sphi::solver {

/// Cuts the part of a 3D surface within `window` into even pieces about Δx across. A flat
/// rectangle gets a grid. Positions, normals and curvatures are means over about Δx, so a position
/// lies a little off a curved surface.
std::vector<SurfaceSample> sample_facets(std::vector<Facet> facets, const Box& window,
                                         const Domain& domain);

}  // namespace sphi::solver
