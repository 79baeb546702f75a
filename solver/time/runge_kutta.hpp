#pragma once

#include "solver/particles/state.hpp"
#include "solver/right_hand_side.hpp"

namespace sphi::solver {

/// The classical fourth-order Runge–Kutta method.
class RungeKutta {
 public:
  /// Advances the fields by dt. If a value stops being finite, or a density positive, it throws
  /// RunError and leaves the state as it was.
  void step(RightHandSide& rates, State& state, double dt);

 private:
  Fields stage_;
  Fields sum_;
};

}  // namespace sphi::solver
