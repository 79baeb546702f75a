#pragma once

#include "solver/run/diagnostics.hpp"

namespace sphi::solver {

/// The columns of forces.csv, now. Empty if no wall has a name.
NamedValues force_values(Engine& engine);

}  // namespace sphi::solver
