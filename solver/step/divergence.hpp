#pragma once

#include "solver/base/physics.hpp"
#include "solver/base/state.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// Throws RunError unless the particles begin … end − 1 of a stage have finite fields, a sane
/// speed and a positive density. `state` is the start of the step.
void require_sound(const Fields& stage, std::size_t begin, std::size_t end, const State& state,
                   const Fluid& fluid);

/// Throws RunError for a step that has shrunk to nothing, naming the fastest particle.
[[noreturn]] void report_collapse(const State& state, const Fluid& fluid, double dt,
                                  const Exchange& exchange);

}  // namespace sphi::solver
