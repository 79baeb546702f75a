#include "validation/turbulence.hpp"

#include <fmt/format.h>

#include <numeric>

namespace sphi::validation {
namespace {

double mass_of(const Flow& flow) {
  const std::vector<double>& mass = flow.engine().state().particles.mass;
  return std::accumulate(mass.begin(), mass.end(), 0.0);
}

}  // namespace

double mechanical_energy(const Flow& flow) {
  const solver::Particles& particles = flow.engine().state().particles;
  const solver::Fluid& fluid = flow.engine().settings().fluid;
  const double mass = mass_of(flow);
  double p = 0;
  double p_squared = 0;
  for (std::size_t i = 0; i < particles.size(); ++i) {
    p += particles.mass[i] * particles.fields.p(i);
    p_squared += particles.mass[i] * std::pow(particles.fields.p(i), 2);
  }
  const double variance = p_squared / mass - std::pow(p / mass, 2);
  return flow.value("kinetic_energy") / mass +
         variance / (2 * std::pow(fluid.density * fluid.sound_speed, 2));
}

void EnergyBudget::record(const Flow& flow) {
  const solver::Remeshing& removed = flow.engine().state().remeshing;
  const double energy = mechanical_energy(flow);
  if (lost.x.empty()) first_energy = energy;
  lost.add(flow.time(), first_energy - energy);
  to_viscosity.add(flow.time(), removed.energy_removed_by_viscosity / mass_of(flow));
  to_remeshing.add(flow.time(), removed.energy_removed / mass_of(flow));
}

void EnergyBudget::report(Study& study, const Variant& variant, const std::string& prefix) const {
  const double loss = lost.y.back();
  study.report(variant, prefix + "energy lost", loss);
  study.report(variant, prefix + "share of viscosity", to_viscosity.y.back() / loss);
  study.report(variant, prefix + "share of remeshing", to_remeshing.y.back() / loss);
  study.at_most(variant, prefix + "peak energy over its first value",
                1 - std::ranges::min(lost.y) / first_energy, 1.01);
}

support::Plot EnergyBudget::plot(const std::string& title, double half_window) const {
  support::Plot rates{.title = title, .x = {"t", false, 0, lost.x.back()}, .y = {"rate of loss"}};
  const auto add = [&](const char* label, const Curve& loss) {
    const Curve rate = smoothed_slope(loss, half_window);
    rates.series.push_back({label, rate.x, rate.y});
  };
  add("all, −dE/dt", lost);
  add("viscosity", to_viscosity);
  add("remeshing", to_remeshing);
  return rates;
}

support::Series shell_series(const std::string& label, const std::vector<double>& values,
                             std::size_t color) {
  support::Series series{.label = label, .y = {values.begin() + 1, values.end()}, .color = color};
  series.x.resize(series.y.size());
  std::iota(series.x.begin(), series.x.end(), 1.0);
  return series;
}

double last_faithful_shell(const std::vector<double>& E, const std::vector<double>& exact) {
  std::size_t s = 1;
  while (s < E.size() && E[s] > exact[s] / 2 && E[s] < 2 * exact[s]) ++s;
  return static_cast<double>(s - 1);
}

std::vector<Variant> with_and_without_deconvolution() {
  std::vector<Variant> variants;
  for (const std::size_t n : {0, 1}) {
    variants.push_back({fmt::format("n = {}", n),
                        {"method.scheme=sphi", "method.remesh=true", "method.transport=particle",
                         "method.damping=0", fmt::format("method.order={}", n)},
                        n});
  }
  return variants;
}

}  // namespace sphi::validation
