// The solver on jittered Taylor–Green flows at Mach 0.1. Names read
// PART/DIMENSION/SCHEME[/VARIANT].
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <numeric>
#include <random>
#include <sphi/filters/make_table.hpp>
#include <sphi/solver/threads.hpp>

#include "benchmarks/solver/heap.hpp"
#include "solver/run/diagnostics.hpp"
#include "solver/run/set_up.hpp"

namespace sphi::solver {
namespace {

struct Trial {
  int dim;
  std::string scheme;
  std::vector<std::string> overrides{};
  double particles = 1e5;
  int threads = 1;

  Case to_case() const {
    std::vector<std::string> all = overrides;
    all.push_back("method.scheme=" + scheme);
    all.push_back(fmt::format("constants.N={}", std::round(std::pow(particles, 1.0 / dim))));
    all.emplace_back("fluid.sound_speed=10");
    all.emplace_back("fluid.viscosity=1e-3");
    return Case::load(dim == 2 ? "taylor-green" : "taylor-green-3d", all);
  }
};

/// Rates count directed pairs within the support, as other codes do, not the longer lists.
void count_work(benchmark::State& state, const Engine& engine, double passes) {
  using benchmark::Counter;
  const double particles = static_cast<double>(engine.state().particles.size()) * passes;
  state.counters["pairs"] = {particles * mean_neighbors(engine),
                             Counter::kIsIterationInvariantRate};
  state.counters["particle"] = {particles, Counter::kIsIterationInvariantRate | Counter::kInvert};
}

double listed_neighbors(const NeighborList& list) {
  return std::accumulate(list.chunks.begin(), list.chunks.end(), 0.0,
                         [](double sum, const auto& chunk) { return sum + chunk.slots.size(); });
}

/// A whole RK4 step with its search. `particle` is the time for one particle and one evaluation.
void whole_step(benchmark::State& state, const Trial& trial) {
  set_threads(trial.threads);
  const Case source = trial.to_case();
  const filters::FilterTable table = source.filter_table(filters::make_table);
  const double heap_before = heap_bytes();
  Engine engine(set_up(source, table));
  engine.step(1e9);
  while (state.KeepRunning()) engine.step(1e9);

  const auto particles = static_cast<double>(engine.state().particles.size());
  const double listed = listed_neighbors(engine.slots().neighborhood().list()) / particles;
  state.counters["bytes"] = (heap_bytes() - heap_before) / particles;
  state.counters["listed"] = listed;
  count_work(state, engine, 4);
}

enum class Part { search, rates };

void one_part(benchmark::State& state, const Trial& trial, Part part) {
  set_threads(1);
  const Case source = trial.to_case();
  Engine engine(set_up(source, source.filter_table(filters::make_table)));
  engine.step(1e9);
  const Discretization& discretization = engine.discretization();
  const Particles& particles = engine.state().particles;
  Slots slots({discretization.domain, discretization.interaction_radius(),
               vector_code(Simd::widest).find_neighbors});
  const auto search = [&] {
    slots.neighborhood().search(particles.fields, particles.id, {}, 0, engine.stable_step());
  };
  search();
  slots.load(particles.fields, particles.mass);
  const auto scheme = make_scheme(discretization);
  Ghosts none;
  Held held;
  Fields rates = particles.fields;
  scheme->first_rates(slots, none, 1, held, rates);
  while (state.KeepRunning()) {
    if (part == Part::search) {
      search();
    } else {
      scheme->rates(slots, none, held, rates);
    }
  }
  count_work(state, engine, 1);
}

void table_evaluation(benchmark::State& state, const char* kernel, Simd simd) {
  const Profile profile = FilterPair::from(filters::make_table(kernel, 2, 1), 1, true).phi_slope;
  std::mt19937 random(1);
  std::uniform_real_distribution<double> distance(0, profile.radius);
  std::vector<double> r(1024);
  for (double& value : r) value = distance(random);
  std::vector<double> values = r;
  while (state.KeepRunning()) {
    values = r;
    vector_code(simd).evaluate_profile(profile, values);
  }
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(r.size()));
}
BENCHMARK_CAPTURE(table_evaluation, one_polynomial, "wendland-c6", Simd::widest);
BENCHMARK_CAPTURE(table_evaluation, one_polynomial_scalar, "wendland-c6", Simd::scalar);
BENCHMARK_CAPTURE(table_evaluation, pieces, "quintic-spline", Simd::widest);
BENCHMARK_CAPTURE(table_evaluation, pieces_scalar, "quintic-spline", Simd::scalar);

void register_dimension(int dim) {
  const auto name = [&](const char* part, const std::string& rest) {
    return fmt::format("{}/{}D/{}", part, dim, rest);
  };
  const auto step = [&](const std::string& rest, const Trial& trial) {
    auto* entry = benchmark::RegisterBenchmark(name("step", rest).c_str(), whole_step, trial);
    entry->Unit(benchmark::kMillisecond)->UseRealTime();
  };
  const auto part = [&](const char* label, const std::string& scheme, Part which) {
    benchmark::RegisterBenchmark(name(label, scheme).c_str(), one_part, Trial{dim, scheme}, which)
        ->Unit(benchmark::kMillisecond);
  };
  for (const std::string scheme : {"sph", "sphi", "sphi-consistent"}) {
    part("search", scheme, Part::search);
    part("rates", scheme, Part::rates);
    step(scheme, {dim, scheme});
    step(scheme + "/scalar", {dim, scheme, {"method.simd=scalar"}});
    if (is_available(Simd::avx2)) step(scheme + "/avx2", {dim, scheme, {"method.simd=avx2"}});
    step(scheme + "/two_threads", {.dim = dim, .scheme = scheme, .threads = 2});
  }
  step("sph/neighbors_of_sphi", {dim, "sph", {"method.h_ratio=2.5"}});
  step("sph/million", {.dim = dim, .scheme = "sph", .particles = 1e6});
}

const bool registered = (register_dimension(2), register_dimension(3), true);

}  // namespace
}  // namespace sphi::solver
