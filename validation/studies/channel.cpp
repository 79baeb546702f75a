// Start-up flows between two plates, against their series solutions.
#include <fmt/format.h>

#include "validation/studies/studies.hpp"

namespace sphi::validation {
namespace {

support::Series velocity_profile(const Flow& flow, const std::string& label, std::size_t color) {
  const solver::Snapshot now = flow.engine().snapshot();
  support::Series series{.label = label, .style = support::Style::points, .color = color};
  // Twelve particles make a row; each scheme shows every third row, so that all can be seen.
  for (std::size_t i = 12 * color; i < now.id.size(); i += 36) {
    series.x.push_back(now.position[i][1]);
    series.y.push_back(now.velocity[i][0]);
  }
  return series;
}

support::Series exact_profile(const Flow& flow, const std::string& label) {
  support::Series series{.label = label, .color = 3};
  for (int k = 0; k <= 100; ++k) {
    series.x.push_back(k / 100.0);
    series.y.push_back(
        (*flow.engine().settings().exact.velocity)({0, k / 100.0, 0}, flow.time())[0]);
  }
  return series;
}

/// The largest error over the output times. Profiles go to `profiles`, if it is given.
double channel_error(Study& study, const std::string& case_name, const Variant& variant,
                     double across, double background, support::Plot* profiles = nullptr) {
  Flow flow = study.start(
      case_name, variant,
      {fmt::format("constants.N={}", across), fmt::format("constants.P={}", background)});
  double error = 0;
  for (const double time : study.pick<std::vector<double>>({0.5, 1}, {0.5, 1, 2})) {
    const bool first = flow.time() == 0;
    flow.advance_to(time);
    error = std::max(error, flow.value("velocity_error"));
    if (profiles == nullptr) continue;
    if (variant.is_baseline())
      profiles->series.push_back(exact_profile(flow, first ? "exact" : ""));
    profiles->series.push_back(velocity_profile(flow, first ? variant.label : "", variant.color));
  }
  if (profiles != nullptr && variant.label == "sphi")
    study.plot("flow", flow.picture(variant.label));
  return error;
}

void study_channel(Study& study, const std::string& case_name) {
  study.describe(
      "Re = 10. The error is the largest relative L2 velocity error at t = 0.5, 1 and 2, or "
      "0.5 and 1 at the quick level. The background pressure is 10 ρU², a tenth of ρc₀². The order "
      "is fitted from 20 to 40 across. The full level checks it from 40 to 80 as well.");
  const std::vector<double> resolutions{20, 28, 40};
  support::Plot profiles{.title = "40 particles across", .x = {"y"}, .y = {"u"}};
  support::Plot convergence{.x = {"particles across", true}, .y = {"error", true}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    std::vector<double> errors;
    for (const double across : resolutions) {
      errors.push_back(
          channel_error(study, case_name, variant, across, 0, across == 40 ? &profiles : nullptr));
      study.at_most(variant, fmt::format("error, {} across", across), errors.back(),
                    across == 40 ? unless_baseline(variant, 2e-3) : std::nullopt);
      if (across != 40) continue;
      study.at_most(variant, "change of that error under a background pressure",
                    std::abs(channel_error(study, case_name, variant, across, 10) - errors.back()),
                    unless_baseline(variant, 2e-4));
    }
    study.at_least(variant, "fitted order", fitted_order(resolutions, errors),
                   unless_baseline(variant, 1.8));
    if (study.is_full()) {
      const double finest = channel_error(study, case_name, variant, 80, 0);
      study.report(variant, "error, 80 across", finest);
      study.at_least(variant, "order from 40 to 80", std::log2(errors.back() / finest),
                     unless_baseline(variant, 1.8));
    }
    convergence.series.push_back(
        {variant.label, resolutions, errors, support::Style::line_and_points, variant.color});
  });
  study.plot("profiles", profiles);
  study.plot("convergence", convergence);
}

}  // namespace

void study_poiseuille(Study& study) { study_channel(study, "poiseuille"); }
void study_couette(Study& study) { study_channel(study, "couette"); }

}  // namespace sphi::validation
