#pragma once

#include "solver/base/discretization.hpp"
#include "solver/boundaries/sides.hpp"
#include "solver/space/interpolator.hpp"

namespace sphi::solver {

/// The flow at a point.
struct Reading {
  double fill = 0;  ///< the fluid's share of the space near it that is not wall
  bool wet = false;
  Point u{};
  double p = 0;
};

/// Reads the flow that the slots hold, at points within the periodic box. `forces` are the body
/// force at those points.
std::vector<Reading> read_flow(const Slots& slots, const Sides& sides,
                               const Interpolator& interpolator, const Discretization& setup,
                               std::span<const Point> points, std::span<const Point> forces);

}  // namespace sphi::solver
