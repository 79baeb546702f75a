#include <fmt/format.h>

#include "validation/studies/studies.hpp"
#include "validation/wall_checks.hpp"

namespace sphi::validation {
namespace {

/// Velocity along a centreline: component 0 is u(½, y), and component 1 is v(x, ½).
struct Centerline {
  std::string author;  ///< of the published values; empty for a curve to draw
  int component;
  Curve published;
  std::vector<double> mean{};

  void add_sample(Flow& flow, double weight) {
    std::vector<solver::Point> points(published.x.size(), {0.5, 0.5, 0});
    for (std::size_t k = 0; k < points.size(); ++k) points[k][1 - component] = published.x[k];
    const auto readings = flow.sample(points);
    mean.resize(points.size());
    for (std::size_t k = 0; k < points.size(); ++k) {
      mean[k] += weight * (readings[k].wet ? readings[k].u[component] : std::nan(""));
    }
  }

  /// Over the published points that are not on a wall.
  double rms_error() const {
    double sum = 0;
    int count = 0;
    for (std::size_t k = 0; k < mean.size(); ++k) {
      if (published.x[k] <= 0 || published.x[k] >= 1) continue;
      sum += std::pow(mean[k] - published.y[k], 2);
      ++count;
    }
    return std::sqrt(sum / count);
  }
};

std::vector<Published> published_centerlines(int reynolds, int component) {
  const std::string suffix = fmt::format("-{}-{}", reynolds, "uv"[component]);
  std::vector<Published> all{{"ghia" + suffix, "Ghia et al."}};
  if (reynolds == 1000) all.push_back({"botella" + suffix, "Botella and Peyret"});
  return all;
}

std::vector<Centerline> cavity_centerlines(Study& study, int reynolds) {
  std::vector<Centerline> lines;
  for (const int component : {0, 1}) {
    for (const Published& one : published_centerlines(reynolds, component)) {
      if (const auto curve = study.reference(one.name))
        lines.push_back({one.label, component, *curve});
    }
  }
  Curve even;
  for (int k = 0; k <= 100; ++k) even.add(k / 100.0, 0);
  for (const int component : {0, 1}) lines.push_back({"", component, even});
  return lines;
}

struct CavityRun {
  int reynolds, side;
  double end;
  std::optional<double> limit;
  int sphi_side = side;  ///< its wide filter needs more particles in a thin boundary layer
};

void compare_cavity(Study& study, const CavityRun& run) {
  study.describe(fmt::format(
      "{}² particles, {}² for sphi, to t = {}. The velocity is averaged over the last unit of "
      "time, which removes sound. Errors are in units of the lid's speed, over the 15 published "
      "points inside each centreline.{}",
      run.side, run.sphi_side, run.end,
      study.is_full() ? "" : " This run is too coarse for the target."));
  const std::vector<Centerline> unsampled = cavity_centerlines(study, run.reynolds);
  std::array plots{support::Plot{.x = {"y"}, .y = {"u along x = 0.5"}},
                   support::Plot{.x = {"x"}, .y = {"v along y = 0.5"}}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    Flow flow = study.start(
        "lid-driven-cavity", variant,
        {fmt::format("constants.N={}", variant.label == "sphi" ? run.sphi_side : run.side),
         fmt::format("constants.Re={}", run.reynolds)});
    std::vector<Centerline> lines = unsampled;
    constexpr int samples = 25;
    for (int left = samples - 1; left >= 0; --left) {
      flow.advance_to(run.end - static_cast<double>(left) / samples);
      for (Centerline& line : lines) line.add_sample(flow, 1.0 / samples);
    }
    for (const Centerline& line : lines) {
      if (line.author.empty()) {
        plots[line.component].series.push_back(series_of(variant, {line.published.x, line.mean}));
      } else {
        study.at_most(variant,
                      fmt::format("rms error of {} against {}", "uv"[line.component], line.author),
                      line.rms_error(), unless_baseline(variant, run.limit));
      }
    }
    check_walls(study, variant, flow);
    check_restored_volume(study, variant, flow);
    study.plot("flow-" + variant.label, flow.picture(variant.label));
  });
  study.plot("u", plots[0], published_centerlines(run.reynolds, 0));
  study.plot("v", plots[1], published_centerlines(run.reynolds, 1));
}

}  // namespace

void study_cavity_100(Study& study) {
  // The coarse limit is the target, scaled by the square of the spacing.
  compare_cavity(study, study.pick(CavityRun{100, 24, 8, 0.04}, CavityRun{100, 48, 12, 0.01}));
}

void study_cavity_1000(Study& study) {
  compare_cavity(study, study.pick(CavityRun{1000, 20, 12, {}}, CavityRun{1000, 80, 35, 0.02, 96}));
}

}  // namespace sphi::validation
