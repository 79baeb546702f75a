// The drag of periodic arrays in creeping flow, against published series solutions.
#include <fmt/format.h>

#include <numbers>

#include "validation/studies/studies.hpp"
#include "validation/wall_checks.hpp"

namespace sphi::validation {
namespace {

/// The mean velocity over the cell is the flux through its face x = 0, which cuts no body.
double flux_through_cell(Flow& flow) {
  const int dim = flow.engine().settings().domain.dim;
  constexpr int reach = 12;
  std::vector<solver::Point> points;
  solver::for_each_offset(dim - 1, reach, [&](const solver::Point& k) {
    points.push_back({0, k[0] / (2 * reach + 1), k[1] / (2 * reach + 1)});
  });
  double sum = 0;
  for (const solver::Reading& reading : flow.sample(points)) sum += reading.u[0];
  return sum / static_cast<double>(points.size());
}

/// `drag` is the published F/(μ U) for one body, where F is the force on the cell's volume of
/// fluid.
void compare_drag(Study& study, const std::string& case_name, int across, double drag,
                  const Limits& limits) {
  support::Plot plot{.x = {"t"}, .y = {"F/(μ U)", false, 0.9 * drag, 1.5 * drag}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    Flow flow = study.start(case_name, variant, {fmt::format("constants.N={}", across)});
    const solver::Settings& settings = flow.engine().settings();
    const auto drag_now = [&] {
      return settings.body_force({}, 0)[0] / (settings.fluid.viscosity * flux_through_cell(flow));
    };
    Curve approach;
    flow.finish([&] {
      if (flow.engine().state().steps % 10 == 0) approach.add(flow.time(), drag_now());
    });
    const double measured = drag_now();
    if (plot.series.empty()) plot.series.push_back(level_series("published", drag, flow.time()));
    plot.series.push_back(series_of(variant, approach));
    study.report(variant, fmt::format("F/(μ U); published, {:.4g}", drag), measured);
    study.at_most(variant, "relative error of the drag", std::abs(measured / drag - 1),
                  limits.of(variant));
    check_none_put_back(study, variant, flow.engine().state().wall_contacts);
    study.plot("flow-" + variant.label, flow.picture(variant.label));
  });
  study.plot("drag", plot);
}

}  // namespace

void study_stokes_cylinders(Study& study) {
  study.describe(
      "A square array that fills 0.2 of the plane, with 16 particles across a cylinder, against "
      "table 1 of Sangani and Acrivos (1982). The run lasts nine times the slowest decay.");
  compare_drag(study, "stokes-cylinders", 16, 51.53, {0.005, 0.05});
}

void study_stokes_spheres(Study& study) {
  const int across = study.pick(8, 16);
  study.describe(fmt::format(
      "A cubic array that fills 0.216 of space, with {} particles across a sphere, against table 2 "
      "of Zick and Homsy (1982). The run lasts seven times the slowest decay.{}",
      across, study.is_full() ? "" : " The limits are the full level's, times 2²."));
  constexpr double pi = std::numbers::pi;
  const double radius = std::cbrt(3 * 0.216 / (4 * pi));
  const double coarseness = std::pow(16.0 / across, 2);
  compare_drag(study, "stokes-spheres", across, 7.442 * 6 * pi * radius,
               {0.015 * coarseness, 0.05 * coarseness});
}

}  // namespace sphi::validation
