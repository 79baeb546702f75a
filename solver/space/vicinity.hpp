#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// The rising indices of some of the points: of all that lie within `reach` of a centre or of its
/// periodic image, and of others up to about a third further along each axis.
std::vector<std::uint32_t> points_in_vicinity(const Domain& domain, std::span<const Point> points,
                                              std::span<const Point> centers, double reach);

}  // namespace sphi::solver
