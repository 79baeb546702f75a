#pragma once

#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <map>
#include <numbers>
#include <random>
#include <sphi/filters/make_table.hpp>

#include "solver/run/diagnostics.hpp"
#include "solver/run/initial.hpp"
#include "solver/run/set_up.hpp"
#include "solver/step/unbounded_rates.hpp"
#include "tests/scratch.hpp"

namespace sphi::solver {

using Overrides = std::vector<std::string>;

inline Overrides operator+(Overrides a, const Overrides& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

/// "[first, rest, rest]", cut to the dimension.
inline std::string axes(int dim, const std::string& first, const std::string& rest) {
  std::vector<std::string> entries(dim, rest);
  entries[0] = first;
  return fmt::format("[{}]", fmt::join(entries, ", "));
}

/// Fluid at rest in a periodic box of unit length along x.
inline Case periodic_box(int dim, int particles_along_x, const Overrides& overrides = {},
                         double width = 1) {
  return Case::parse(fmt::format("[domain]\nmin = {}\nmax = {}\nperiodic = {}\nspacing = {}\n"
                                 "[fluid]\nsound_speed = 10\n[[block]]\n[time]\nend = 1\n",
                                 axes(dim, "0", "0"), axes(dim, "1", fmt::format("{}", width)),
                                 axes(dim, "true", "true"), 1.0 / particles_along_x),
                     overrides);
}

inline filters::FilterTable table_of(const Case& source) {
  return source.filter_table(filters::make_table);
}

inline Discretization discretization_of(const Case& source) {
  return settings_of(source).discretization(filters_for(settings_of(source), table_of(source)));
}

inline constexpr std::array every_scheme{"method.scheme=sph", "method.scheme=sphi",
                                         "method.scheme=sphi-consistent"};

/// A case's right-hand side, for particles that a test may change first.
struct Evaluation {
  explicit Evaluation(Case given)
      : source(std::move(given)),
        particles(initial_particles(settings_of(source), Solids(settings_of(source)))),
        right_hand_side(discretization_of(source)) {}

  Fields rates() { return right_hand_side(particles); }

  /// Gives every particle a random velocity, density, pressure and mass.
  void scramble() {
    std::mt19937_64 random(7);  // NOLINT(cert-msc51-cpp)
    std::uniform_real_distribution<double> uniform(-1, 1);
    for (std::size_t i = 0; i < particles.size(); ++i) {
      particles.fields.set_u(i, {uniform(random), uniform(random), uniform(random)});
      particles.fields.rho(i) = 1 + 0.05 * uniform(random);
      particles.fields.p(i) = uniform(random);
      particles.mass[i] *= 1 + 0.2 * uniform(random);
    }
  }

  Case source;
  Particles particles;
  UnboundedRates right_hand_side;
};

inline void run_to_end(Engine& engine) {
  while (engine.state().time < engine.settings().end_time) engine.step(engine.settings().end_time);
}

/// The totals and errors at the end of a case, by name.
inline std::map<std::string, double> final_values(const Case& source) {
  Engine engine(set_up(source, table_of(source)));
  run_to_end(engine);
  const NamedValues sums = totals(engine);
  std::map<std::string, double> values(sums.begin(), sums.end());
  for (const auto& [name, value] : errors(engine)) values[name] = value;
  for (const auto& [name, value] : invariants(engine)) values[name] = value;
  values["volume_restored"] = engine.state().volume_errors.restored;
  return values;
}

inline double velocity_error(const std::string& name, const Overrides& overrides = {}) {
  return final_values(Case::load(name, overrides)).at("velocity_error");
}

inline std::vector<Simd> available_simd() {
  std::vector<Simd> all{Simd::scalar, Simd::avx2, Simd::avx512, Simd::neon};
  std::erase_if(all, [](Simd simd) { return !is_available(simd); });
  return all;
}

}  // namespace sphi::solver
