#pragma once

#include <sphi/solver/simulation.hpp>

#include "solver/right_hand_side.hpp"
#include "solver/time/runge_kutta.hpp"
#include "solver/time/step_limit.hpp"

namespace sphi::solver {

/// The kernels of a table at a case's smoothing length. Throws InputError if the two do not fit.
FilterPair filters_for(const Settings& settings, const filters::FilterTable& table);

/// The one time loop of every scheme. A step depends on the State alone.
class Engine {
 public:
  Engine(Case source, const filters::FilterTable& table);

  /// Takes one step, which is shortened if it would pass `until`.
  void step(double until);

  const Settings& settings() const { return settings_of(case_); }
  const FilterPair& filters() const { return filters_; }
  const State& state() const { return state_; }
  Snapshot snapshot() const;

 private:
  void sort_in_space();

  Case case_;
  FilterPair filters_;
  State state_;
  StepLimit step_limit_;
  RightHandSide rates_;
  RungeKutta integrator_;
  double smallest_step_;
  bool on_tait_curve_;
};

}  // namespace sphi::solver
