// The only file that knows of OpenMP.
#include "solver/base/parallel.hpp"

#include <algorithm>
#include <exception>
#include <sphi/solver/threads.hpp>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace sphi::solver {

#ifdef _OPENMP
void set_threads(int count) { omp_set_num_threads(std::max(count, 1)); }
int threads() { return omp_get_max_threads(); }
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
#pragma omp parallel for schedule(guided) if (ranges > 1)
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
