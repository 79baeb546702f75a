// The paper's claim to need no turbulence model, tried on remeshed particles.
#include <fmt/format.h>

#include <numeric>

#include "spectral/taylor_green_dns.hpp"
#include "validation/spectral_reference.hpp"
#include "validation/studies/studies.hpp"
#include "validation/turbulence.hpp"

namespace sphi::validation {
namespace {

struct Trial {
  int reynolds, side, dns_grid;
  double published_peak;  ///< of the dissipation
};

constexpr double time_of_spectra = 9;

struct Simulated {
  Curve dissipation;
  std::vector<double> spectrum;
};

Simulated simulate_directly(Study& study, const Trial& trial) {
  spectral::TaylorGreenDns dns(trial.dns_grid, 1.0 / trial.reynolds);
  Simulated found;
  for (int quarter = 0; quarter <= 44; ++quarter) {
    dns.advance_to(quarter / 4.0);
    found.dissipation.add(quarter / 4.0, dns.dissipation());
    if (quarter == 4 * time_of_spectra) found.spectrum = dns.spectrum().energy;
  }
  study.at_most({"DNS"}, "relative error of the peak dissipation",
                std::abs(std::ranges::max(found.dissipation.y) / trial.published_peak - 1),
                study.pick<std::optional<double>>({}, 0.05));
  return found;
}

void report_spectrum(Study& study, const Variant& variant, const spectral::EnergySpectrum& found,
                     const std::vector<double>& exact, int side) {
  const auto band = [](const std::vector<double>& E, int first, int last) {
    return std::accumulate(E.begin() + first, E.begin() + last + 1, 0.0);
  };
  for (const int wavelength : {16, 8}) {
    const int first = side / wavelength + 1;
    const int last = 2 * side / wavelength;
    study.report(variant,
                 fmt::format("energy kept in waves of {} to {} Δx", wavelength / 2, wavelength),
                 band(found.energy, first, last) / band(exact, first, last));
  }
}

void try_without_a_model(Study& study, const Trial& trial) {
  constexpr double half_window = 0.4;
  study.describe(fmt::format(
      "{}³ remeshed particles to t = 11, with the paper's transport and no damping. n = 0 and n = "
      "1 share their kernel and h. The DNS is our pseudo-spectral one on {}³ points; the published "
      "peak of the dissipation is {}. Spectra are those of t = {}. What viscosity and remeshing "
      "leave of the loss goes to the diffusion of pressure, to RK4, and to the sums' errors.{}",
      trial.side, trial.dns_grid, trial.published_peak, time_of_spectra,
      study.is_full() ? "" : " So few points show only that the runs are stable."));
  const Simulated dns = simulate_directly(study, trial);
  support::Plot spectra{
      .title = fmt::format("Re = {}", trial.reynolds), .x = {"k", true}, .y = {"E(k)", true}};
  study.for_each(with_and_without_deconvolution(), [&](const Variant& variant) {
    Flow flow = study.start("taylor-green-3d", variant,
                            {fmt::format("constants.N={}", trial.side),
                             fmt::format("constants.Re={}", trial.reynolds)});
    EnergyBudget budget;
    const auto record = [&] { budget.record(flow); };
    record();
    flow.advance_to(time_of_spectra, record);
    const auto spectrum =
        snapshot_spectrum(periodic_box(flow.engine().settings().domain), flow.engine().snapshot());
    study.plot(fmt::format("flow-{}", variant.color), flow.picture(variant.label, {.slice = {2}}));
    flow.finish(record);

    const Curve rate = smoothed_slope(budget.lost, half_window);
    const auto peak = std::ranges::max_element(rate.y);
    study.report(variant, "peak dissipation", *peak);
    study.report(variant, "time of the peak", rate.x[peak - rate.y.begin()]);
    study.report(variant, "relative error of the peak", *peak / trial.published_peak - 1);
    double squares = 0;
    for (std::size_t k = 0; k < rate.x.size(); ++k) {
      squares += std::pow(rate.y[k] - value_at(dns.dissipation, rate.x[k]), 2);
    }
    study.report(variant, "rms error of the dissipation, over its peak",
                 std::sqrt(squares / static_cast<double>(rate.x.size())) / trial.published_peak);
    budget.report(study, variant, "");
    report_spectrum(study, variant, spectrum, dns.spectrum, trial.side);

    support::Plot rates = budget.plot(spectra.title + ", " + variant.label, half_window);
    rates.series.push_back(published_series("DNS", dns.dissipation, support::Style::dashed));
    study.plot(fmt::format("budget-{}", variant.color), rates,
               {{fmt::format("dissipation-{}", trial.reynolds), "published"}});
    spectra.series.push_back(shell_series(variant.label, spectrum.energy, variant.color));
  });
  const std::vector shells(dns.spectrum.begin(), dns.spectrum.begin() + trial.side / 2);
  spectra.series.push_back(shell_series("DNS", shells, 3));
  spectra.series.back().style = support::Style::dashed;
  // The symmetries leave the first shell empty.
  for (support::Series& series : spectra.series) series.y[0] = std::nan("");
  study.plot("spectra", spectra);
}

}  // namespace

void study_remeshed_taylor_green_3d_400(Study& study) {
  try_without_a_model(study, {400, study.pick(12, 48), study.pick(32, 128), 0.011});
}

void study_remeshed_taylor_green_3d_1600(Study& study) {
  try_without_a_model(study, {1600, study.pick(16, 48), study.pick(32, 192), 0.01286});
}

}  // namespace sphi::validation
