// Bodies of fluid that touch nothing, against the laws of motion.
#include <fmt/format.h>

#include "validation/studies/studies.hpp"

namespace sphi::validation {
namespace {

double mean_height(const solver::Fields& fields) {
  double sum = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) sum += fields.x(i)[1];
  return sum / static_cast<double>(fields.size());
}

}  // namespace

void study_spinning_drop(Study& study) {
  study.describe(
      "A drop of honey, ν = 0.01 m²/s, and one of water make one rigid turn, with 10 particles "
      "along the radius. The change is the largest during the turn.");
  support::Plot plot{.x = {"share of the turn"},
                     .y = {"angular momentum of honey, over its first value"},
                     .series = {level_series("exact", 1, 1)}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    for (const auto& [name, viscosity] : {std::pair{"honey", 0.01}, {"water", 1e-6}}) {
      Flow flow =
          study.start("spinning-drop", variant, {fmt::format("fluid.viscosity={}", viscosity)});
      const double first = flow.value("angular_momentum_z");
      double change = 0;
      Curve kept{{0}, {1}};
      for (int part = 1; part <= 16; ++part) {
        flow.advance_to(flow.engine().settings().end_time * part / 16);
        kept.add(part / 16.0, flow.value("angular_momentum_z") / first);
        change = std::max(std::abs(kept.y.back() - 1), change);
      }
      if (name == std::string_view("honey")) plot.series.push_back(series_of(variant, kept));
      study.at_most(variant, fmt::format("{}: change of the angular momentum", name), change, 0.01);
      study.plot(fmt::format("{}-{}", name, variant.label), flow.picture(variant.label));
    }
  });
  study.plot("angular-momentum", plot);
}

void study_colliding_blocks(Study& study) {
  study.describe(
      "Blocks of 20² and 10² particles collide off centre in empty space. The change is the "
      "largest over all steps, relative to the momentum of both together.");
  support::Plot plot{.x = {"t (s)"}, .y = {"relative change of the momentum"}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    Flow flow = study.start("colliding-blocks", variant);
    const auto momentum = [&] {
      return solver::Point{flow.value("momentum_x"), flow.value("momentum_y"), 0};
    };
    const solver::Point first = momentum();
    Curve change;
    flow.finish(
        [&] { change.add(flow.time(), solver::norm(momentum() - first) / solver::norm(first)); });
    study.at_most(variant, "change of the momentum", std::ranges::max(change.y), 0.005);
    study.plot("flow-" + variant.label, flow.picture(variant.label));
    plot.series.push_back(series_of(variant, change));
  });
  study.plot("momentum", plot);
}

void study_falling_sheet(Study& study) {
  constexpr double g = 9.81;
  constexpr double end = 0.3;
  study.describe(
      fmt::format("A sheet two particles thick starts against a roof, and falls for {} s.", end));
  support::Plot plot{.x = {"t (s)"}, .y = {"fall (m)"}};
  Curve exact;
  for (int k = 0; k <= 10; ++k) exact.add(end * k / 10, g * std::pow(end * k / 10, 2) / 2);
  study.for_each(all_schemes(), [&](const Variant& variant) {
    Flow flow = study.start("falling-sheet", variant);
    const solver::Fields& fields = flow.engine().state().particles.fields;
    const double first = mean_height(fields);
    Curve fall;
    flow.finish([&] { fall.add(flow.time(), first - mean_height(fields)); });
    study.at_most(variant, "relative error of the fall, g t²/2",
                  std::abs(fall.y.back() / exact.y.back() - 1), 0.05);
    study.plot("flow-" + variant.label, flow.picture(variant.label));
    plot.series.push_back(series_of(variant, fall));
  });
  plot.series.push_back(published_series("g t²/2", exact));
  study.plot("fall", plot);
}

}  // namespace sphi::validation
