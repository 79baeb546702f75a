#pragma once

#include "solver/base/filter_pair.hpp"
#include "solver/base/state.hpp"
#include "solver/boundaries/solids.hpp"
#include "solver/space/exchange.hpp"

// Refusals of a case before any work. Each throws InputError.
namespace sphi::solver {

/// From a sample of each block's shape. Files are not counted.
double estimated_particles(const Settings& settings, const Solids& solids);

/// For so many particles in this process, and the walls.
void require_memory(const Settings& settings, const FilterPair& filters, const Solids& solids,
                    double particles, const Exchange& exchange);

/// Every formula that the run will evaluate must be finite on its particles at t = 0.
void require_finite_formulas(const Settings& settings, const Fields& fluid);

}  // namespace sphi::solver
