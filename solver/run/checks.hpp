#pragma once

#include "solver/base/filter_pair.hpp"
#include "solver/base/state.hpp"
#include "solver/boundaries/solids.hpp"

// Refusals of a case before any work. Each throws InputError.
namespace sphi::solver {

/// Estimates the particles from a sample of each shape, and their memory from the neighbours.
void require_memory(const Settings& settings, const FilterPair& filters, const Solids& solids,
                    int ranks);

/// The same for a known number of particles in this process.
void require_memory(const Settings& settings, const FilterPair& filters, double particles);

/// Every formula that the run will evaluate must be finite on its particles at t = 0.
void require_finite_formulas(const Settings& settings, const Fields& fluid);

}  // namespace sphi::solver
