// Water in vessels, still and shaken.
#include <fmt/format.h>

#include <random>
#include <sphi/error.hpp>

#include "validation/studies/studies.hpp"
#include "validation/wall_checks.hpp"

namespace sphi::validation {
namespace {

/// The mean of the height gauges, which are evenly spread. A dry one counts as 0.
double mean_depth(Flow& flow) {
  const solver::NamedValues heights = flow.probes();
  double sum = 0;
  for (const auto& [name, height] : heights) sum += std::isnan(height) ? 0 : height;
  return sum / static_cast<double>(heights.size());
}

/// Over all particles and all steps.
struct Extremes {
  double pressure = 0, speed = 0;

  void include(const solver::Fields& fields) {
    for (std::size_t i = 0; i < fields.size(); ++i) {
      pressure = std::max(pressure, fields.p(i));
      speed = std::max(speed, solver::norm(fields.u(i)));
    }
  }
};

/// A shaken tank with a random depth, force, frequency, disorder and wall.
Overrides violent_tank(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto between = [&](double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(random() >> 11U), -53);
  };
  return {fmt::format("constants.depth={}", between(0.09, 0.39)),
          fmt::format("constants.push={}", between(3, 9)),
          fmt::format("constants.frequency={}", between(3, 7)),
          fmt::format("block.jitter={}", between(0, 0.2)),
          fmt::format("wall.slip={}", between(0, 1) < 0.5),
          fmt::format("block.seed={}", seed),
          "fluid.sound_speed=30"};
}

}  // namespace

void study_still_water(Study& study) {
  const int depth = study.pick(20, 40);
  const double end = study.pick(1.0, 10.0);
  study.describe(fmt::format(
      "Water {} particles deep rests to t = {} √(H/g): on a beach of 30°, in a right-angled wedge, "
      "and in a round bowl. The speed is the largest over all particles and all steps.",
      depth, end));
  const std::vector<std::pair<std::string, Overrides>> vessels{
      {"slope", {}},
      {"wedge", {"wall.inside='y - abs(x)'"}},
      {"bowl", {"wall.inside='1.2^2 - x^2 - (y - 1.2)^2'"}}};
  support::Plot plot{.title = "In the bowl", .x = {"t √(g/H)"}, .y = {"largest speed over √(gH)"}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    for (auto [name, overrides] : vessels) {
      overrides.push_back(fmt::format("constants.N={}", depth));
      Flow flow = study.start("still-water", variant, overrides);
      Curve speed;
      flow.advance_to(end, [&] { speed.add(flow.time(), flow.value("max_speed")); });
      if (name == "bowl") plot.series.push_back(series_of(variant, speed));
      study.at_most(variant, name + ": speed over √(gH)", std::ranges::max(speed.y),
                    0.01 * std::sqrt(40.0 / depth));
      check_none_put_back(study, variant, flow.engine().state().wall_contacts, name + ": ");
      study.plot(name + "-" + variant.label, flow.picture(variant.label, {"pressure"}));
    }
  });
  study.plot("speed", plot);
}

void study_shaken_tank(Study& study) {
  study.describe(
      "Water 6 particles deep is shaken until it breaks. The depth is the mean of 20 gauges over 3 "
      "s, from 2 s after the shaking. The volume is that of the history, at the end.");
  constexpr double first_depth = 0.18;
  const auto durations = study.pick<std::vector<double>>({4}, {10, 50});
  support::Plot plot{.x = {"time since the longest shaking (s)", false, 2, 5},
                     .y = {"mean of the gauges (m)"},
                     .series = {level_series("before the shaking", first_depth, 5)}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    for (const double shaking : durations) {
      Flow flow =
          study.start("shaken-tank", variant, {fmt::format("constants.shaking={}", shaking)});
      const double first_volume = flow.value("volume");
      flow.advance_to(shaking);
      study.plot(fmt::format("after-{}s-{}", shaking, variant.label), flow.picture(variant.label));
      constexpr int samples = 60;
      Curve depths;
      for (int n = 1; n <= samples; ++n) {
        flow.advance_to(shaking + 2 + 3.0 * n / samples);
        depths.add(flow.time() - shaking, mean_depth(flow));
      }
      if (shaking == durations.back()) plot.series.push_back(series_of(variant, depths));
      const double depth = mean_between(depths, 0, flow.time());
      const std::string prefix = fmt::format("shaken for {} s: ", shaking);
      study.at_most(variant, prefix + "relative error of the depth",
                    std::abs(depth / first_depth - 1), 0.02);
      study.report(variant, prefix + "relative change of the volume",
                   flow.value("volume") / first_volume - 1);
      study.report(variant, prefix + "particles put back out of a wall",
                   static_cast<double>(flow.engine().state().wall_contacts));
    }
  });
  study.plot("depth", plot);
}

void study_violent_sloshing(Study& study) {
  const std::uint64_t runs = study.pick(1, 20);
  study.describe(fmt::format(
      "The shaken tank, at up to 0.9 g for 2.5 s, so that the water strikes the roof. The depth, "
      "force, frequency, disorder and kind of wall are random, with the seeds from 1 to {}. Water "
      "that strikes a wall at the run's highest speed u has the pressure ρc₀u, and twice that in a "
      "corner.",
      runs));
  study.for_each(all_schemes(), [&](const Variant& variant) {
    double diverged = 0;
    std::uint64_t lost = 0;
    double put_back = 0;
    double hammer = 0;
    for (std::uint64_t seed = 1; seed <= runs; ++seed) {
      Flow flow = study.start("shaken-tank", variant, violent_tank(seed));
      Extremes most;
      try {
        flow.advance_to(2.5, [&] { most.include(flow.engine().state().particles.fields); });
      } catch (const RunError&) {
        ++diverged;
      }
      const solver::Fluid& fluid = flow.engine().settings().fluid;
      hammer = std::max(hammer, most.pressure / (fluid.density * fluid.sound_speed * most.speed));
      lost += flow.engine().state().lost_particles;
      put_back =
          std::max(put_back, static_cast<double>(flow.engine().state().wall_contacts) /
                                 static_cast<double>(flow.engine().state().particles.size()));
      if (seed == 1) study.plot("flow-" + variant.label, flow.picture(variant.label));
    }
    study.at_most(variant, "runs that diverged", diverged, 0);
    study.at_most(variant, "highest pressure over ρc₀u", hammer, 2);
    study.at_most(variant, "particles lost", static_cast<double>(lost), 0);
    study.at_most(variant, "share of the particles put back out of a wall", put_back,
                  most_put_back);
  });
}

}  // namespace sphi::validation
