#pragma once

#include "solver/case/section.hpp"
#include "solver/case/settings.hpp"

namespace sphi::solver {

/// Reads every [[block]], [[wall]] and [[probe]]. The domain must have been read.
void read_bodies(Section& root, Settings& settings);

}  // namespace sphi::solver
