#include <benchmark/benchmark.h>

#include <sphi/filters/make_table.hpp>
#include <sphi/spectral/spectrum.hpp>

namespace sphi {
namespace {

void make_table(benchmark::State& state, const char* kernel, int order) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(filters::make_table(kernel, 2, order));
}
BENCHMARK_CAPTURE(make_table, wendland_c6, "wendland-c6", 1)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(make_table, rational_9, "rational:9", 3)->Unit(benchmark::kMillisecond);

void spectrum_to_200_digits(benchmark::State& state) {
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(spectral::compute_spectrum("wendland-c6", 2, 3, 200));
  }
}
BENCHMARK(spectrum_to_200_digits)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace sphi
