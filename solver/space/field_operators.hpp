#pragma once

#include <memory>

#include "solver/base/filter_pair.hpp"
#include "solver/space/slots.hpp"

namespace sphi::solver {

/// The operators of ParticleFilter, on d + 2 fields at a time.
class FieldOperators {
 public:
  enum class Operator { filter, deconvolve, gradient, laplacian };

  virtual ~FieldOperators() = default;

  /// From a row of `fields` for each slot, gives each own slot a row of `results`. That of the
  /// gradient has the d derivatives of one field after another.
  virtual void apply(Operator which, const Slots& slots, const Records& fields,
                     Records& results) const = 0;

  /// Gives each point a row. `list` has the slots near it.
  virtual void interpolate(const Slots& slots, const Records& fields, std::span<const Point> points,
                           const NeighborList& list, Records& results) const = 0;
};

/// By kernel sums if `degree` is 0, and else by fits. The filters must outlive the result.
using MakeFieldOperators = std::unique_ptr<FieldOperators> (*)(const FilterPair& filters, int dim,
                                                               int degree);

}  // namespace sphi::solver
