#pragma once

#include "solver/step/engine.hpp"

namespace sphi::solver {

/// The kernels of a table at a case's smoothing length. Throws InputError if the two do not fit.
FilterPair filters_for(const Settings& settings, const filters::FilterTable& table);

/// What a run goes on from, in place of its blocks and files.
struct SavedRun {
  State state;
  bool free_surface = false;
  std::vector<std::vector<Point>> wall_points;
  std::vector<Motion::Table> wall_motions{};
};

/// Checks a case, and builds its walls and its particles. Throws InputError.
Setup set_up(const Case& source, const filters::FilterTable& table,
             std::optional<SavedRun> saved = {}, const Exchange& exchange = Exchange::alone());

}  // namespace sphi::solver
