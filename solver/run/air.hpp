#pragma once

#include "solver/base/state.hpp"
#include "solver/boundaries/solids.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// Whether the fluid touches any space that is neither fluid nor wall.
bool touches_air(const Settings& settings, const Fields& fluid, const Solids& solids,
                 const Exchange& exchange);

}  // namespace sphi::solver
