#pragma once

namespace sphi::solver {

/// Sets how many threads serve the solver calls that this thread makes. Fewer do while other
/// programs hold their cores. Results do not depend on it. Without OpenMP there is always one.
void set_threads(int count);

int threads();

}  // namespace sphi::solver
