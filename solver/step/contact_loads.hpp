#pragma once

#include "solver/base/state.hpp"
#include "solver/boundaries/load.hpp"
#include "solver/boundaries/solids.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// Adds the reaction to the contact force, which stops spray and thin sheets without a pressure.
/// `rates` are its part of each particle's du/dt. The wall nearest to a particle takes it.
void add_contact_loads(const Solids& solids, const Particles& particles,
                       std::span<const Point> rates, const Exchange& exchange,
                       std::span<Load> loads);

}  // namespace sphi::solver
