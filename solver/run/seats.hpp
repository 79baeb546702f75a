#pragma once

#include "solver/base/state.hpp"
#include "solver/boundaries/solids.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// Chooses the seats of a remeshed run from its first particles. If they are on those seats,
/// numbers them by their seats and returns true. Throws InputError if the fluid touches air.
bool choose_seats(const Settings& settings, const Solids& solids, State& state,
                  const Exchange& exchange);

}  // namespace sphi::solver
