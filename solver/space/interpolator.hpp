#pragma once

#include "solver/space/slots.hpp"

namespace sphi::solver {

/// A request for d + 2 consecutive columns of the fluid's records, at other points.
struct Interpolation {
  std::span<const Point> points;
  const NeighborList& list;  ///< of the fluid near each point
  const Records& source;
  std::size_t first_column;
};

/// The fluid's fields at points that are not particles: the walls' mirror points, and probes.
class Interpolator {
 public:
  virtual ~Interpolator() = default;

  /// Gives each point a row of InterpolatedColumns.
  virtual void interpolate(const Slots& slots, const Interpolation& job,
                           Records& results) const = 0;
};

}  // namespace sphi::solver
