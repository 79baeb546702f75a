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

/// An interpolation as a sum Σ c_j f_j, which serves every field.
struct InterpolationWeights {
  PairValues c;
  Records found;      ///< for each point, as in InterpolatedColumns
  Records shortfall;  ///< x − Σ c_j x_j, for each point whose fit is a mean
};

/// The fluid's fields at points that are not particles: the walls' mirror points, and probes.
class Interpolator {
 public:
  virtual ~Interpolator() = default;

  /// Gives each point a row of InterpolatedColumns.
  virtual void interpolate(const Slots& slots, const Interpolation& job,
                           Records& results) const = 0;
};

/// One that can keep its weights.
class WeighingInterpolator : public Interpolator {
 public:
  virtual void weigh(const Slots& slots, std::span<const Point> points, const NeighborList& list,
                     InterpolationWeights& weights) const = 0;
  /// Like interpolate(), at a fraction of its cost.
  virtual void sum(const Slots& slots, const Interpolation& job,
                   const InterpolationWeights& weights, Records& results) const = 0;
};

}  // namespace sphi::solver
