#pragma once

#include "solver/boundaries/solids.hpp"
#include "solver/particles/state.hpp"

namespace sphi::solver {

/// The fluid at t = 0, numbered block by block. Throws InputError.
Particles initial_particles(const Settings& settings, const Solids& solids);

}  // namespace sphi::solver
