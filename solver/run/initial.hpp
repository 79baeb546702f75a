#pragma once

#include "solver/base/state.hpp"
#include "solver/boundaries/solids.hpp"

namespace sphi::solver {

/// The fluid at t = 0, numbered block by block. Throws InputError.
Particles initial_particles(const Settings& settings, const Solids& solids);

}  // namespace sphi::solver
