#include "solver/time/runge_kutta.hpp"

#include "solver/parallel.hpp"
#include "solver/time/divergence.hpp"

namespace sphi::solver {

void RungeKutta::step(RightHandSide& rates, State& state, double dt) {
  Fields& start = state.particles.fields;
  for (Fields* work : {&stage_, &sum_}) {
    if (work->dim() != start.dim()) *work = Fields(start.dim(), 0);
    work->resize(start.size());
  }
  constexpr std::array node{0.0, 0.5, 0.5, 1.0};
  constexpr std::array weight{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};

  std::uint64_t lowered_fits = 0;
  rates.begin_step(start, state.time, dt);
  for (std::size_t s = 0; s < 4; ++s) {
    // The right-hand side has its own copy of a stage, so its slope k overwrites the stage.
    rates(s == 0 ? start : stage_, state.particles.mass, state.time + node[s] * dt, stage_);
    lowered_fits += rates.workspace().lowered_fits;
    const double* y = start.values().data();
    double* k = stage_.values().data();
    double* sum = sum_.values().data();
    const double to_sum = weight[s] * dt;
    const double to_stage = node[(s + 1) % 4] * dt;
    parallel_ranges(start.size(), light_work_grain / 4, [&](std::size_t begin, std::size_t end) {
      const std::size_t first = begin * start.width();
      const std::size_t last = end * start.width();
      const double* so_far = s == 0 ? y : sum;
      for (std::size_t n = first; n < last; ++n) sum[n] = so_far[n] + to_sum * k[n];
      if (s < 3) {
        for (std::size_t n = first; n < last; ++n) k[n] = y[n] + to_stage * k[n];
      }
      require_sound(s < 3 ? stage_ : sum_, begin, end, state, rates.workspace().fluid);
    });
  }
  std::swap(start, sum_);
  state.evaluations += 4;
  state.lowered_fits += lowered_fits;
}

}  // namespace sphi::solver
