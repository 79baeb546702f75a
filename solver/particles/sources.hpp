#pragma once

#include "solver/case/settings.hpp"
#include "solver/particles/state.hpp"

namespace sphi::solver {

bool has_sources(const Settings& settings);

/// Sets the rates to the part that the case prescribes: the body force and the source terms.
/// `rates` may be `fields` itself.
void set_to_sources(const Settings& settings, const Fields& fields, double time, Fields& rates);

}  // namespace sphi::solver
