#include "solver/step/runge_kutta.hpp"

#include "solver/base/parallel.hpp"
#include "solver/step/divergence.hpp"

namespace sphi::solver {

Fields& RungeKutta::rates(const Fields& start) {
  for (Fields* work : {&stage_, &sum_}) {
    if (work->dim() != start.dim()) *work = Fields(start.dim(), 0);
    work->resize(start.size());
  }
  return stage_;
}

void RungeKutta::advance(std::size_t s, double dt, State& state, const Fluid& fluid,
                         const Exchange& exchange) {
  Fields& start = state.particles.fields;
  const bool is_last = s + 1 == stages;
  const double* y = start.values().data();
  double* k = stage_.values().data();
  double* sum = sum_.values().data();
  parallel_ranges(start.size(), light_work_grain, [&](std::size_t begin, std::size_t end) {
    const double to_sum = weight[s] * dt;
    const double to_stage = node[(s + 1) % stages] * dt;
    const std::size_t first = begin * start.width();
    const std::size_t last = end * start.width();
    const double* so_far = s == 0 ? y : sum;
    if (is_last) {
      for (std::size_t n = first; n < last; ++n) sum[n] += to_sum * k[n];
    } else {
      for (std::size_t n = first; n < last; ++n) {
        const double rate = k[n];
        k[n] = y[n] + to_stage * rate;
        sum[n] = so_far[n] + to_sum * rate;
      }
    }
    require_sound(is_last ? sum_ : stage_, begin, end, state, fluid);
  });
  if (!is_last) return;
  exchange.check_in();  // so that no rank goes on if another has failed
  std::swap(start, sum_);
}

}  // namespace sphi::solver
