#pragma once

#include "solver/base/state.hpp"
#include "solver/boundaries/solids.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// The fluid at t = 0, numbered block by block. Each rank makes a part of each block. Adds to
/// `warnings` what is doubtful in the blocks' files. Throws InputError.
Particles initial_particles(const Settings& settings, const Solids& solids,
                            std::vector<std::string>* warnings = nullptr,
                            const Exchange& exchange = Exchange::alone());

}  // namespace sphi::solver
