#pragma once

#include "solver/case/settings.hpp"
#include "solver/operators/workspace.hpp"
#include "solver/particles/state.hpp"

namespace sphi::solver {

/// The distance within which particles act on each other.
double interaction_radius(const FilterPair& filters, double spacing);

/// The flow at a point.
struct Reading {
  double fill = 0;  ///< the fluid's share of the space near it that is not wall
  bool wet = false;
  Point u{};
  double p = 0;
};

/// The rates of all fields at all particles.
class RightHandSide {
 public:
  /// `settings` must outlive this object.
  RightHandSide(const Settings& settings, const FilterPair& filters,
                const std::vector<Dummy>& dummies = {});

  /// Finds the neighbours for a step. Its stages reuse them while they hold.
  void begin_step(const Fields& fields, double time, double dt);

  /// `rates` has the size of `fields`, and may be `fields` itself. The particles must be in the
  /// order of the last begin_step.
  void operator()(const Fields& fields, std::span<const double> mass, double time, Fields& rates);

  /// Call it between steps.
  std::vector<Reading> sample(const Particles& particles, double time, std::vector<Point> points);

  Workspace& workspace() { return workspace_; }

 private:
  void search(const Fields& fields, double time, double duration);
  void refresh_halo(const Fields& fields, std::span<const double> mass, double time);

  const Settings& settings_;
  Workspace workspace_;
  double step_end_ = 0;
};

}  // namespace sphi::solver
