#pragma once

#include <sphi/solver/simulation.hpp>

#include "solver/right_hand_side.hpp"
#include "solver/time/runge_kutta.hpp"
#include "solver/time/step_limit.hpp"

namespace sphi::solver {

/// The kernels of a table at a case's smoothing length. Throws InputError if the two do not fit.
FilterPair filters_for(const Settings& settings, const filters::FilterTable& table);

/// What a run goes on from, in place of its blocks and files.
struct SavedRun {
  State state;
  bool free_surface = false;
  std::vector<std::vector<Point>> wall_points;
};

/// The one time loop of every scheme. A step depends on the State alone.
class Engine {
 public:
  Engine(const Case& source, const filters::FilterTable& table, std::optional<SavedRun> saved = {});
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  /// The length of the next step, unless it is shortened.
  double stable_step() const { return stable_step_; }

  /// Takes one step, which is shortened if it would pass `until`.
  void step(double until);

  /// The flow at any points.
  std::vector<Reading> sample(std::vector<Point> points) {
    return rates_.sample(state_.particles, state_.time, std::move(points));
  }

  /// The case's, with what it left to the particles decided.
  const Settings& settings() const { return settings_; }
  const FilterPair& filters() const { return filters_; }
  const State& state() const { return state_; }
  Workspace& workspace() { return rates_.workspace(); }
  const Solids& solids() const { return solids_; }
  Snapshot snapshot() const;

 private:
  void sort_in_space();
  void keep_out_of_walls();
  void remove_lost_particles();

  FilterPair filters_;
  Solids solids_;
  State state_;
  Settings settings_;
  StepLimit step_limit_;
  RightHandSide rates_;
  RungeKutta integrator_;
  double smallest_step_;
  double stable_step_;
};

}  // namespace sphi::solver
