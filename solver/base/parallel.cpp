// The only file that knows of OpenMP.
#include "solver/base/parallel.hpp"

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <exception>
#include <sphi/solver/threads.hpp>

#include "support/machine.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

namespace sphi::solver {

#ifdef _OPENMP
namespace {
thread_local bool threads_are_chosen = false;
}

void set_threads(int count) {
  omp_set_num_threads(std::max(count, 1));
  threads_are_chosen = true;
}

/// OpenMP's own default counts the cores that the process may use, but not its quota of their time.
int threads() {
  static const int most_by_default =
      std::getenv("OMP_NUM_THREADS") == nullptr ? support::available_cores() : INT_MAX;
  return std::min({omp_get_max_threads(), omp_get_thread_limit(),
                   threads_are_chosen ? INT_MAX : most_by_default});
}
#else
void set_threads(int /*count*/) {}
int threads() { return 1; }
#endif

void parallel_ranges(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t, std::size_t)>& work) {
  const std::size_t ranges = (count + grain - 1) / grain;
  std::vector<std::exception_ptr> failures(ranges);
#ifdef _OPENMP
  // Long runs of ranges keep a thread on its own part of memory; short ones at the end even out.
#pragma omp parallel for schedule(guided) if (ranges > 1) num_threads(threads())
#endif
  for (std::size_t range = 0; range < ranges; ++range) {
    try {
      work(range * grain, std::min(count, (range + 1) * grain));
    } catch (...) {
      failures[range] = std::current_exception();
    }
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace sphi::solver
