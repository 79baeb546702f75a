// The case files of this folder, with walls. Names read PART/CASE/SCHEME[/VARIANT].
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <sphi/filters/make_table.hpp>
#include <sphi/solver/threads.hpp>

#include "benchmarks/solver/heap.hpp"
#include "solver/run/set_up.hpp"

namespace sphi::solver {
namespace {

struct RealCase {
  std::string name, scheme;
  int threads = 1;
  double crowd = 1;  ///< times the case's particles

  Case load() const {
    const std::string file = fmt::format("{}/{}.toml", SPHI_BENCHMARK_CASES, name);
    const Domain domain = settings_of(Case::load(file)).domain;
    const double spacing = domain.spacing / std::pow(crowd, 1.0 / domain.dim);
    return Case::load(file, {"method.scheme=" + scheme, fmt::format("domain.spacing={}", spacing)});
  }
};

/// `particle` is the time for one particle and one evaluation, and `bytes` its heap.
void step_real_case(benchmark::State& state, const RealCase& real, bool to_the_end) {
  set_threads(real.threads);
  const Case source = real.load();
  const filters::FilterTable table = source.filter_table(filters::make_table);
  const double heap_before = heap_bytes();
  Engine engine(set_up(source, table));
  const double end = engine.settings().end_time;
  engine.step(end);
  while (state.KeepRunning()) {
    engine.step(to_the_end ? end : Box::far);
    while (to_the_end && engine.state().time < end) engine.step(end);
  }
  const auto particles = static_cast<double>(engine.state().particles.size());
  const auto evaluations = static_cast<double>(engine.state().evaluations - RungeKutta::stages);
  state.counters["bytes"] = (heap_bytes() - heap_before) / particles;
  state.counters["particle"] = {particles * evaluations,
                                benchmark::Counter::kIsRate | benchmark::Counter::kInvert};
}

bool register_real_cases() {
  for (const std::string name : {"dam2d", "dam3d", "mesh3d"}) {
    const auto add = [&](const char* part, const std::string& rest, const RealCase& real,
                         int iterations) {
      const std::string label = fmt::format("{}/{}/{}", part, name, rest);
      benchmark::RegisterBenchmark(label.c_str(), step_real_case, real, iterations == 1)
          ->Iterations(iterations)
          ->Unit(benchmark::kMillisecond)
          ->UseRealTime();
    };
    const int steps = name == "dam2d" ? 100 : 10;
    for (const std::string scheme : {"sph", "sphi", "sphi-consistent"}) {
      add("whole_run", scheme, {name, scheme}, 1);
      add("first_steps", scheme, {name, scheme}, steps);
      add("first_steps", scheme + "/two_threads", {name, scheme, 2}, steps);
    }
    add("first_steps", "sph/ten_times", {name, "sph", 1, 10}, steps / 2);
  }
  return true;
}

const bool real_cases_registered = register_real_cases();

}  // namespace
}  // namespace sphi::solver
