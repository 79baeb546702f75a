#pragma once

#include "solver/case/settings.hpp"
#include "solver/operators/workspace.hpp"
#include "solver/particles/state.hpp"

namespace sphi::solver {

/// The distance within which particles act on each other.
double interaction_radius(const FilterPair& filters, double spacing);

/// The rates of all fields at all particles.
class RightHandSide {
 public:
  /// `settings` must outlive this object.
  RightHandSide(const Settings& settings, const FilterPair& filters);

  /// Finds the neighbours for a step. Its stages reuse them while they hold.
  void begin_step(const Fields& fields, double time, double dt);

  /// Valid until the next call. The particles must be in the order of the last begin_step.
  const Fields& operator()(const Fields& fields, std::span<const double> mass, double time);

  const Workspace& workspace() const { return workspace_; }

 private:
  const Settings& settings_;
  const VectorCode& code_;
  Workspace workspace_;
  double step_end_ = 0;
};

}  // namespace sphi::solver
