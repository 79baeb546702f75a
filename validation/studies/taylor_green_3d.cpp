#include <fmt/format.h>

#include <algorithm>

#include "validation/studies/studies.hpp"
#include "validation/turbulence.hpp"

namespace sphi::validation {
namespace {

struct Breakdown {
  int reynolds, side;
  std::string source;
  double peak_dissipation;
  std::optional<double> peak_limit;
};

void compare_breakdown(Study& study, const Breakdown& run) {
  constexpr double half_window = 0.4;
  study.describe(fmt::format(
      "{}³ particles to t = 11, with no turbulence model. c₀ is 5 U, not 10 U, to halve the cost. "
      "The dissipation is −dE/dt, from a straight line fitted over t ± {}, where E is the kinetic "
      "plus the elastic energy; so it includes what the scheme itself dissipates. The reference is "
      "{}, with a peak of {}.{}",
      run.side, half_window, run.source, run.peak_dissipation,
      study.is_full() ? "" : " So few particles show only that the schemes are stable."));
  support::Plot dissipation{.x = {"t", false, 0, 11}, .y = {"dissipation, −dE/dt"}};
  support::Plot energy{.x = {"t", false, 0, 11}, .y = {"energy E"}};
  std::vector<Variant> variants = all_schemes();
  const Variant unblended{
      "sphi, transport = particle", {"method.scheme=sphi", "method.transport=particle"}, 4};
  if (run.peak_limit) {
    study.describe(
        "The paper moves each particle with its own velocity, which is transport = particle. It is "
        "reported beside our default, which withholds part of the unresolved velocity. Both keep "
        "our renormalization and shifting, so neither is the scheme as printed, which diverges.");
    variants.push_back(unblended);
  }
  study.for_each(variants, [&](const Variant& variant) {
    Flow flow = study.start(
        "taylor-green-3d", variant,
        {fmt::format("constants.N={}", run.side), fmt::format("constants.Re={}", run.reynolds)});
    Curve history;
    const auto record = [&] { history.add(flow.time(), mechanical_energy(flow)); };
    record();
    flow.advance_to(9, record);
    const bool at_defaults = variant.label != unblended.label;
    if (at_defaults)
      study.plot("flow-" + variant.label, flow.picture(variant.label, {.slice = {2}}));
    flow.finish(record);

    Curve rate = smoothed_slope(history, half_window);
    for (double& value : rate.y) value = -value;
    const auto peak = std::ranges::max_element(rate.y);
    study.at_most(variant, "peak energy over its first value",
                  std::ranges::max(history.y) / history.y.front(), unless_baseline(variant, 1.01));
    check_restored_volume(study, variant, flow);
    study.report(variant, "peak dissipation", *peak);
    study.report(variant, "time of the peak", rate.x[peak - rate.y.begin()]);
    study.at_most(variant, "relative error of the peak dissipation",
                  std::abs(*peak / run.peak_dissipation - 1),
                  at_defaults ? unless_baseline(variant, run.peak_limit) : std::nullopt);
    study.report(variant, "final energy", history.y.back());
    dissipation.series.push_back(series_of(variant, rate));
    energy.series.push_back(series_of(variant, history));
  });
  dissipation.series.push_back(level_series("peak of the DNS", run.peak_dissipation, 11));
  study.plot("dissipation", dissipation, {{fmt::format("dissipation-{}", run.reynolds), "DNS"}});
  std::vector<Published> energies;
  if (run.reynolds == 1600) energies.push_back({"energy-1600", "DNS"});
  study.plot("energy", energy, energies);
}

}  // namespace

void study_taylor_green_3d_400(Study& study) {
  compare_breakdown(study, {.reynolds = 400,
                            .side = study.pick(12, 48),
                            .source = "the spectral DNS of Brachet et al. (1983)",
                            .peak_dissipation = 0.011,
                            .peak_limit = study.pick<std::optional<double>>({}, 0.1)});
}

void study_taylor_green_3d_1600(Study& study) {
  compare_breakdown(study, {.reynolds = 1600,
                            .side = study.pick(20, 64),
                            .source = "the 512³ spectral DNS of the first International Workshop "
                                      "on High-Order CFD Methods (2012)",
                            .peak_dissipation = 0.01286,
                            .peak_limit = {}});
}

}  // namespace sphi::validation
