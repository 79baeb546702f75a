#pragma once

#include "solver/step/engine.hpp"

namespace sphi::validation {

/// ½ ∫ ω² over a 2D domain that the fluid fills, by fits that are none of the solver's. `at_rest`
/// are points of no-slip walls, which join the fits with u = 0.
double enstrophy(const solver::Engine& engine, const std::vector<solver::Point>& at_rest);

}  // namespace sphi::validation
