#include "validation/sweep.hpp"

#include <fmt/format.h>

namespace sphi::validation {

Overrides at_resolution(Overrides overrides, double particles) {
  overrides.push_back(fmt::format("constants.N={}", particles));
  return overrides;
}

std::map<std::string, double> converge(Study& study, const Sweep& sweep,
                                       const std::vector<Variant>& variants) {
  const support::Axis error_axis{"relative L2 velocity error", true};
  support::Plot by_resolution{.x = {"particles along a side", true}, .y = error_axis};
  support::Plot by_cost{.x = {"CPU seconds", true}, .y = error_axis};
  std::map<std::string, double> finest;
  study.for_each(variants, [&](const Variant& variant) {
    std::vector<double> errors;
    std::vector<double> seconds;
    std::vector<double> largest;
    const bool over_time = sweep.least_order_over_time.contains(variant.label);
    for (const double n : sweep.resolutions) {
      Flow flow = study.start(sweep.case_name, variant, at_resolution(sweep.overrides, n));
      largest.push_back(0);
      flow.finish([&] {
        if (over_time) largest.back() = std::max(largest.back(), flow.value("velocity_error"));
      });
      errors.push_back(flow.value("velocity_error"));
      seconds.push_back(flow.cpu_seconds());
      study.report(variant, fmt::format("error, N = {}", n), errors.back());
      if (n != sweep.resolutions.back()) continue;
      if (variant.is_consistent() ||
          (finest.empty() && std::ranges::none_of(variants, &Variant::is_consistent)))
        study.plot("flow", flow.picture(variant.label));
    }
    const auto limit = sweep.least_order.find(variant.label);
    study.at_least(variant, "fitted order", fitted_order(sweep.resolutions, errors),
                   limit == sweep.least_order.end() ? std::nullopt : std::optional(limit->second));
    if (over_time) {
      study.at_least(variant, "fitted order of the largest error over time",
                     fitted_order(sweep.resolutions, largest),
                     sweep.least_order_over_time.at(variant.label));
    }
    const auto style = support::Style::line_and_points;
    by_resolution.series.push_back(
        {variant.label, sweep.resolutions, errors, style, variant.color});
    by_cost.series.push_back({variant.label, seconds, errors, style, variant.color});
    finest[variant.label] = errors.back();
  });
  study.plot("error_by_resolution", by_resolution);
  study.plot("error_by_cost", by_cost);
  return finest;
}

}  // namespace sphi::validation
