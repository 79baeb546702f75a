#include <fmt/format.h>

#include <numeric>

#include "solver/case/built_in.hpp"
#include "validation/spectral_reference.hpp"
#include "validation/studies/studies.hpp"
#include "validation/turbulence.hpp"

namespace sphi::validation {
namespace {

struct ShearRegime {
  std::string name;
  Overrides overrides;
  int reference_grid;
  bool resolved;
};

spectral::PeriodicFlow shear_reference(const ShearRegime& regime, int grid,
                                       Curve* energy_lost = nullptr) {
  const auto source =
      solver::Case::parse(solver::built_in_cases().at("shear-layer"), regime.overrides);
  spectral::PeriodicFlow flow = reference_flow(settings_of(source), grid);
  const double first_energy = flow.energy();
  constexpr int samples = 50;
  for (int k = 0; k <= samples; ++k) {
    const double time = settings_of(source).end_time * k / samples;
    flow.advance_to(time);
    if (energy_lost != nullptr) energy_lost->add(time, first_energy - flow.energy());
  }
  return flow;
}

double energy_between(const spectral::EnergySpectrum& spectrum, int first, int last) {
  const auto shells = spectrum.energy.begin();
  return spectrum.shell_width * std::accumulate(shells + first, shells + last + 1, 0.0);
}

void compare_shear_layers(Study& study, const ShearRegime& regime, int N,
                          const std::vector<Variant>& variants) {
  const auto named = [&](const std::string& quantity) { return regime.name + ": " + quantity; };
  Curve exact_loss;
  const spectral::PeriodicFlow reference =
      shear_reference(regime, regime.reference_grid, &exact_loss);
  study.report({"pseudo-spectral"}, named("energy lost"), exact_loss.y.back());
  spectral::EnergySpectrum exact = reference.spectrum();
  exact.energy.resize(N / 2);
  support::Plot spectra{.title = regime.name, .x = {"k/2π", true}, .y = {"E(k)", true}};
  support::Plot ratios{.title = regime.name, .x = {"k/2π"}, .y = {"E over the reference", true}};

  std::vector<solver::Point> points;
  double least_error = 1;
  study.for_each(variants, [&](const Variant& variant) {
    Overrides overrides = regime.overrides;
    overrides.push_back(fmt::format("constants.N={}", N));
    Flow flow = study.start("shear-layer", variant, overrides);
    const double first_energy = flow.value("kinetic_energy");
    EnergyBudget budget;
    budget.record(flow);
    flow.finish([&] { budget.record(flow); });
    if (flow.engine().settings().method.remesh) {
      constexpr double half_window = 0.05;
      budget.report(study, variant, named(""));
      support::Plot rates = budget.plot(named(variant.label), half_window);
      rates.series.push_back(published_series(
          "pseudo-spectral", smoothed_slope(exact_loss, half_window), support::Style::dashed));
      study.plot(fmt::format("{}-budget-{}", regime.name, variant.color), rates);
    }
    study.plot(fmt::format("{}-flow-{}", regime.name, variant.color + 1),
               flow.picture(named(variant.label)));
    const solver::Snapshot end = flow.engine().snapshot();
    points = end.position;
    const std::vector<solver::Point> exact_u = reference.velocity_at(points);
    const double error = relative_error(end.velocity, exact_u);
    least_error = std::min(least_error, error);
    // Compressibility alone is worth about Ma² = 0.01. A resolved flow may have five times that.
    study.at_most(variant, named("velocity error"), error,
                  regime.resolved && study.is_full() && variant.label.starts_with("sphi")
                      ? std::optional(0.05)
                      : std::nullopt);
    // Nothing drives the flow, and it starts without acoustic energy.
    study.at_most(variant, named("energy over its first value"),
                  flow.value("kinetic_energy") / first_energy, 1);

    const auto box = periodic_box(flow.engine().settings().domain);
    const auto spectrum = snapshot_spectrum(box, end);
    solver::Snapshot difference = end;
    for (std::size_t j = 0; j < points.size(); ++j) {
      difference.velocity[j] = end.velocity[j] - exact_u[j];
    }
    const auto wrong = snapshot_spectrum(box, difference);
    study.report(variant, named("last shell within a factor of 2"),
                 last_faithful_shell(spectrum.energy, exact.energy));
    for (const int wavelength : {16, 8}) {
      const int first = N / wavelength + 1;
      const int last = 2 * N / wavelength;
      const std::string band = fmt::format("waves of {} to {} Δx", wavelength / 2, wavelength);
      const double there = energy_between(exact, first, last);
      study.report(variant, named("energy kept in " + band),
                   energy_between(spectrum, first, last) / there);
      study.report(variant, named("error in " + band),
                   std::sqrt(energy_between(wrong, first, last) / there));
    }

    spectra.series.push_back(shell_series(variant.label, spectrum.energy, variant.color));
    auto& ratio = ratios.series.emplace_back(spectra.series.back());
    for (std::size_t s = 0; s < ratio.y.size(); ++s) ratio.y[s] /= exact.energy[s + 1];
  });
  spectra.series.push_back(shell_series("pseudo-spectral", exact.energy, variants.size()));
  spectra.series.back().style = support::Style::dashed;
  study.plot(regime.name + "-spectra", spectra);
  study.plot(regime.name + "-ratios", ratios);

  // The reference can rank the schemes if it is much nearer the truth than the best of them.
  const auto coarser = shear_reference(regime, 3 * regime.reference_grid / 4);
  study.at_most({"pseudo-spectral"}, named("change on a grid 3/4 as fine"),
                relative_error(coarser.velocity_at(points), reference.velocity_at(points)),
                least_error / 5);
}

void compare_in_both_regimes(Study& study, const std::vector<Variant>& variants) {
  const int N = study.pick(40, 96);
  study.describe(fmt::format(
      "The double shear layer of Brown and Minion at t = 1, on {}² particles, against an "
      "incompressible pseudo-spectral solution. The resolved flow has steepness 30 and Re = 500, "
      "and needs the full level to deserve its name; the under-resolved one has steepness 80 and "
      "Re = 10⁴. At a Mach number of 0.1, velocity errors near 0.01 are mostly compressibility "
      "and do not rank the schemes.",
      N));
  study.describe(
      "Energy kept is a band's energy over the reference's. Noise counts as energy too, so read it "
      "beside the band's error, the L2 norm of the velocity difference in the band over that of "
      "the reference. An empty band has an error of 1; above 1, it holds more noise than flow.");
  compare_shear_layers(study, {"resolved", {}, study.pick(96, 256), true}, N, variants);
  compare_shear_layers(study,
                       {"under-resolved",
                        {"constants.steepness=80", "constants.Re=1e4"},
                        study.pick(160, 384),
                        false},
                       N, variants);
}

}  // namespace

void study_shear_layer(Study& study) {
  std::vector<Variant> variants = all_schemes();
  variants.push_back({"sph, sphi's kernel and h",
                      {"method.scheme=sph", "method.kernel=wendland-c6", "method.h_ratio=2.5"},
                      variants.size()});
  compare_in_both_regimes(study, variants);
}

void study_remeshed_shear_layer(Study& study) {
  study.describe(
      "sphi remeshed, with the paper's transport and no damping. n = 0 and n = 1 share their "
      "kernel "
      "and h.");
  compare_in_both_regimes(study, with_and_without_deconvolution());
}

}  // namespace sphi::validation
