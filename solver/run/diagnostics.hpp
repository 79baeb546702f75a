#pragma once

#include "solver/step/engine.hpp"

namespace sphi::solver {

/// Totals and extremes over the particles.
NamedValues totals(const Engine& engine);

/// Volume, angular momentum and total energy, as docs/formats.md defines them.
NamedValues invariants(const Engine& engine);

/// The energy that remeshing and viscosity have removed so far. Only a remeshed run has them.
NamedValues energy_budget(const Engine& engine);

/// Errors against the case's [exact] solution, if it has one. They are relative L2 norms over the
/// particles, or root mean squares where the exact field is zero everywhere.
NamedValues errors(const Engine& engine);

/// The columns of history.csv after the time: the step, and all of the above.
NamedValues history_values(const Engine& engine);

/// The mean number of other particles within the support.
double mean_neighbors(const Engine& engine);

}  // namespace sphi::solver
