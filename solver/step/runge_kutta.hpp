#pragma once

#include "solver/base/physics.hpp"
#include "solver/base/state.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// The classical fourth-order Runge–Kutta method, a stage at a time.
class RungeKutta {
 public:
  static constexpr std::size_t stages = 4;
  /// The time of each stage, as a share of the step.
  static constexpr std::array<double, stages> node{0.0, 0.5, 0.5, 1.0};
  /// The share of each stage's rates in the step.
  static constexpr std::array<double, stages> weight{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};

  /// The fields y at stage s of a step from `start`.
  const Fields& fields(std::size_t s, const Fields& start) const { return s == 0 ? start : stage_; }

  /// Where a stage's rates k go. The slots hold a copy of y, so k takes y's place.
  Fields& rates(const Fields& start);

  /// Takes the rates of stage s. The last stage advances the state's fields. If a value stops being
  /// finite, or a density positive, it throws RunError and leaves the state as it was.
  void advance(std::size_t s, double dt, State& state, const Fluid& fluid,
               const Exchange& exchange);

 private:
  Fields stage_;
  Fields sum_;
};

}  // namespace sphi::solver
