#pragma once

#include "solver/case/section.hpp"
#include "solver/case/settings.hpp"

namespace sphi::solver {

/// Reads each [[opening]], and lets the walls that end on its face go on through it.
void read_openings(Section& root, Settings& settings);

}  // namespace sphi::solver
