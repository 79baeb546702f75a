#pragma once

#include "solver/case/settings.hpp"
#include "solver/space/slots.hpp"

namespace sphi::solver {

bool has_sources(const Settings& settings);

/// Adds to the rates what the case prescribes where the slots have the particles: the body force
/// and the source terms.
void add_sources(const Settings& settings, const Slots& slots, double time, Fields& rates);

}  // namespace sphi::solver
