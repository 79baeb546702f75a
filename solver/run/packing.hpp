#pragma once

#include <functional>

#include "solver/run/wall_band.hpp"

namespace sphi::solver {

/// Evens out the volumes among neighbours, while the grains slide down the gradient of Σ V W. The
/// dummies count in that sum, and are appended to the grains.
void pack(WallBand& band, const Solids& solids);

/// Puts x at `height` above the nearest face, if it is nearer than `below`, and no lower above the
/// others. To draw it to those too would gather particles in a corner.
Point lifted(const Solids& solids, Point x, double below, double height,
             const std::function<bool(const Face&)>& counts);

}  // namespace sphi::solver
