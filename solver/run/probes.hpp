#pragma once

#include "solver/run/diagnostics.hpp"

namespace sphi::solver {

/// The columns of probes.csv after the time. A dry probe is not a number.
NamedValues probe_values(Engine& engine);

}  // namespace sphi::solver
