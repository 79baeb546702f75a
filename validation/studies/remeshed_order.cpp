// The order of the paper's scheme on remeshed particles.
#include <fmt/format.h>

#include <numbers>
#include <sphi/spectral/transform.hpp>

#include "validation/studies/studies.hpp"
#include "validation/sweep.hpp"

namespace sphi::validation {
namespace {

Variant remeshed(const std::string& label, Overrides overrides, std::size_t color) {
  overrides.insert(overrides.begin(), {"method.remesh=true", "method.scheme=sphi"});
  return {label, std::move(overrides), color};
}

constexpr const char* why_half_the_step =
    "The error here is mostly sound, which the operators' error sets off at the start. At the "
    "usual "
    "step RK4 damps that sound, and the more the coarser the run. This lowers every error, and the "
    "fitted order too. So the limits are for half the step, which leaves the error of the "
    "operators.";

/// The velocity's error is that of the pressure's gradient, whose waves have k = 4π.
void rank_two_filters(Study& study) {
  const double N = study.pick(32, 50);
  const std::vector filters{
      remeshed("(1-q^2/4)^10", {"method.kernel=(1-q^2/4)^10", "method.h_ratio=3"}, 3),
      remeshed("(1-q^2/4)^16", {"method.kernel=(1-q^2/4)^16", "method.h_ratio=3"}, 4)};
  std::vector<double> predicted;
  std::vector<double> measured;
  study.for_each(filters, [&](const Variant& variant) {
    Flow flow = study.start("taylor-green-forced", variant, at_resolution({"time.end=1"}, N));
    flow.finish();
    const auto [w_hat, phi_hat] =
        spectral::transform(flow.table(), 4 * std::numbers::pi * flow.engine().filters().h);
    predicted.push_back(1 - w_hat * phi_hat);
    measured.push_back(flow.value("velocity_error"));
    study.report(variant, "1 − ŵ φ̂ at the pressure's wave", predicted.back());
    study.report(variant, fmt::format("error, N = {}", N), measured.back());
  });
  if (measured.size() < 2) return;
  // 1 is the predicted ratio itself, and any value above 0 the predicted rank.
  study.at_least({"two filters"}, "logarithm of the errors' ratio over that of the predicted one",
                 std::log(measured[0] / measured[1]) / std::log(predicted[0] / predicted[1]), 0.5);
}

}  // namespace

void study_remeshed_taylor_green(Study& study) {
  study.describe(
      "taylor-green-forced to t = 1, remeshed. Each scheme has its defaults, and sph also runs "
      "with the kernel and h of sphi. Then two kernels from outside the catalogue must rank as "
      "their transforms predict.");
  const Variant alike =
      remeshed("sph, sphi's kernel and h",
               {"method.scheme=sph", "method.kernel=rational:9", "method.h_ratio=3"}, 3);
  std::vector<Variant> variants = all_schemes();
  variants.push_back(alike);
  auto finest = converge(study,
                         {"taylor-green-forced",
                          study.pick<std::vector<double>>({25, 35, 50}, {25, 50, 100}),
                          {"time.end=1", "method.remesh=true"},
                          {{"sphi", 3.7}, {"sphi-consistent", 3.7}}},
                         variants);
  study.at_most({"sphi"}, "finest error", finest["sphi"],
                study.pick<std::optional<double>>({}, 3e-5));
  study.at_least({"sphi"}, "the smaller finest error of sph over it",
                 std::min(finest["sph"], finest[alike.label]) / finest["sphi"], 10);
  rank_two_filters(study);
}

void study_remeshed_isentropic_vortex(Study& study) {
  study.describe(fmt::format("isentropic-vortex with sphi, remeshed. {}{}", why_half_the_step,
                             study.is_full() ? "" : " The quick level ends at t = 0.25."));
  converge(study,
           {"isentropic-vortex",
            {64, 96, 144},
            {study.pick("time.end=0.25", "time.end=2")},
            {{"n = 1, half the step", 3.5}, {"n = 2, half the step", 5}},
            {{"n = 1", 3.5}}},
           {remeshed("n = 1", {}, 0), remeshed("n = 1, half the step", {"time.cfl=0.4"}, 1),
            remeshed("n = 2", {"method.order=2"}, 2),
            remeshed("n = 2, half the step", {"method.order=2", "time.cfl=0.4"}, 3)});
}

void study_remeshed_abc_flow(Study& study) {
  study.describe(
      "abc-flow-forced with sphi, remeshed, to t = 1. The error is one standing sound wave, whose "
      "phase at the end depends on the resolution, so its largest value over time is checked too.");
  const std::map<std::string, double> least_order{{"sphi", 3.5}};
  converge(study, {"abc-flow-forced", {16, 24, 36}, {"time.end=1"}, least_order, least_order},
           {remeshed("sphi", {}, 1)});
}

}  // namespace sphi::validation
