#pragma once

#include "solver/shapes/region.hpp"

namespace sphi::solver {

/// A part of a surface that is much smaller than Δx².
struct Speck {
  Point x, normal;
  double area;
};

/// Gathers the specks of a smooth surface into round pieces of about Δx² each, by Lloyd's method.
std::vector<SurfaceSample> even_clusters(std::vector<Speck> specks, const Domain& domain);

}  // namespace sphi::solver
