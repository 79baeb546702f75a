// The gradient of a scalar on 316² jittered points. benchmarks/particle_filter.py does the same.
#include <benchmark/benchmark.h>

#include <cmath>
#include <random>
#include <sphi/filters/make_table.hpp>
#include <sphi/solver/particle_filter.hpp>
#include <sphi/solver/threads.hpp>

namespace sphi::solver {
namespace {

void particle_filter(benchmark::State& state, ParticleFilterOptions::Method method,
                     bool with_set_up) {
  constexpr int side = 316;
  set_threads(1);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> jitter(-0.3, 0.3);
  std::vector<double> points;
  std::vector<double> field;
  for (int k = 0; k < side * side; ++k) {
    for (const int cell : {k / side, k % side}) points.push_back((cell + jitter(random)) / side);
    field.push_back(std::sin(points.back()));
  }
  const std::vector<double> volumes(field.size(), 1.0 / side / side);
  const filters::FilterTable table = filters::make_table("wendland-c6", 2, 1);
  ParticleFilter filter(points, volumes, table, {method});
  while (state.KeepRunning()) {
    if (with_set_up) filter = ParticleFilter(points, volumes, table, {method});
    benchmark::DoNotOptimize(filter.gradient(field));
  }
}

using enum ParticleFilterOptions::Method;
BENCHMARK_CAPTURE(particle_filter, kernel_sums, kernel_sums, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(particle_filter, kernel_sums_with_set_up, kernel_sums, true)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(particle_filter, consistent, consistent, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(particle_filter, consistent_with_set_up, consistent, true)
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace sphi::solver
