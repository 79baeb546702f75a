#include <fmt/format.h>

#include "validation/enstrophy.hpp"
#include "validation/studies/studies.hpp"
#include "validation/wall_checks.hpp"

namespace sphi::validation {
namespace {

/// Points a spacing apart on the three no-slip sides of the half box.
std::vector<solver::Point> no_slip_points(int side) {
  std::vector<solver::Point> points;
  for (int k = 0; k < side; ++k) {
    const double along = (2 * k + 1.0) / side - 1;
    points.push_back({along, 1, 0});
    if (along > 0) points.insert(points.end(), {{-1, along, 0}, {1, along, 0}});
  }
  return points;
}

}  // namespace

void study_dipole_wall(Study& study) {
  // The spectral solution of Clercx and Bruneau (2006), Computers & Fluids 35, 245–279.
  constexpr double peak_enstrophy = 933.6;
  constexpr double peak_time = 0.3711;
  constexpr double quarter_energy = 1.5022;
  constexpr double quarter_enstrophy = 472.6;
  const int finest = study.pick(64, 512);
  const int others = study.pick(64, 128);
  study.describe(fmt::format(
      "The flow is symmetric, so half of it is run, at the spacing of {}² particles in the whole "
      "box for sphi-consistent and {}² for the others. Energy and enstrophy are for the whole box. "
      "The enstrophy comes from fits of degree 4 to the particles and the walls, every 0.005 "
      "around its first peak.{}",
      finest, others, study.is_full() ? "" : " This run is far too coarse for the target."));
  support::Plot plot{.x = {"t"}, .y = {"enstrophy"}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    const int side = variant.is_consistent() ? finest : others;
    Flow flow = study.start("dipole-wall", variant, {fmt::format("constants.N={}", side)});
    const std::vector<solver::Point> walls = no_slip_points(side);
    Curve history;
    const auto record = [&](double time) {
      flow.advance_to(time);
      history.add(time, 2 * enstrophy(flow.engine(), walls));
      return history.y.back();
    };
    study.report(variant, "enstrophy at t = 0; exact, 800", record(0));
    study.report(variant, fmt::format("enstrophy at t = 0.25; published, {}", quarter_enstrophy),
                 record(0.25));
    study.report(variant, fmt::format("energy at t = 0.25; published, {}", quarter_energy),
                 2 * flow.value("kinetic_energy"));
    for (int k = 0; k <= 14; k += study.pick(7, 1)) record(0.32 + 0.005 * k);
    const auto peak = std::max_element(history.y.begin() + 2, history.y.end());
    study.report(variant, fmt::format("first peak of enstrophy; published, {}", peak_enstrophy),
                 *peak);
    study.report(variant, fmt::format("its time; published, {}", peak_time),
                 history.x[peak - history.y.begin()]);
    study.at_most(variant, "relative error of that peak", std::abs(*peak / peak_enstrophy - 1),
                  study.is_full() && variant.is_consistent() ? std::optional(0.02) : std::nullopt);
    check_none_put_back(study, variant, flow.engine().state().wall_contacts);
    study.plot("flow-" + variant.label, flow.picture(variant.label));
    plot.series.push_back(series_of(variant, history));
  });
  plot.series.push_back(published_series(
      "Clercx and Bruneau", {{0, 0.25, peak_time}, {800, quarter_enstrophy, peak_enstrophy}}));
  study.plot("enstrophy", plot);
}

}  // namespace sphi::validation
