// Flows along curved and tilted walls, against exact solutions.
#include <fmt/format.h>

#include <numbers>

#include "validation/studies/studies.hpp"
#include "validation/wall_checks.hpp"

namespace sphi::validation {
namespace {

/// A manufactured case has free slip with its constant k at this value.
Overrides wall_of(bool slip, double k) {
  return slip ? Overrides{"wall.slip=true", fmt::format("constants.k={}", k)} : Overrides{};
}

struct WallSweep {
  std::string case_name;
  double slip_k;
  std::vector<double> resolutions;
  double end;
  Limits least_order;
  bool remesh = false;
};

void converge_at_wall(Study& study, const WallSweep& sweep, bool slip) {
  const std::string kind = slip ? "slip" : "no slip";
  support::Plot plot{.title = kind,
                     .x = {"particles along a radius", true},
                     .y = {"relative L2 velocity error", true}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    std::vector<double> errors;
    std::uint64_t put_back = 0;
    for (const double n : sweep.resolutions) {
      Overrides overrides = wall_of(slip, sweep.slip_k);
      overrides.push_back(fmt::format("constants.N={}", n));
      overrides.push_back(fmt::format("method.remesh={}", sweep.remesh));
      Flow flow = study.start(sweep.case_name, variant, overrides);
      flow.advance_to(sweep.end);
      errors.push_back(flow.value("velocity_error"));
      put_back += flow.engine().state().wall_contacts;
      study.report(variant, fmt::format("{}: error, N = {}", kind, n), errors.back());
      if (n == sweep.resolutions[1] && !slip) {
        study.plot("flow-" + variant.label, flow.picture(variant.label));
      }
    }
    study.at_least(variant, kind + ": fitted order", fitted_order(sweep.resolutions, errors),
                   sweep.least_order.of(variant));
    // The coarsest run may have fallen back to the mirror, which would flatter the fitted order.
    const double refinement = sweep.resolutions[2] / sweep.resolutions[1];
    study.at_least(variant, kind + ": order between the two finest",
                   std::log(errors[1] / errors[2]) / std::log(refinement),
                   sweep.least_order.of(variant));
    check_none_put_back(study, variant, put_back, kind + ": ");
    plot.series.push_back(
        {variant.label, sweep.resolutions, errors, support::Style::line_and_points, variant.color});
  });
  study.plot(slip ? "slip" : "no-slip", plot);
}

/// The largest error over some times of one run.
void check_error(Study& study, const std::string& case_name, const Overrides& overrides,
                 const std::vector<double>& times, const Limits& limits) {
  support::Plot profiles;
  study.for_each(all_schemes(), [&](const Variant& variant) {
    Flow flow = study.start(case_name, variant, overrides);
    double error = 0;
    for (const double time : times) {
      flow.advance_to(time);
      error = std::max(flow.value("velocity_error"), error);
    }
    study.at_most(variant, "error of " + case_name, error, limits.of(variant));
    check_none_put_back(study, variant, flow.engine().state().wall_contacts,
                        "in " + case_name + ", ");
    study.plot(case_name + "-" + variant.label, flow.picture(variant.label));
    add_profile(profiles, variant, flow);
  });
  study.plot(case_name + "-profile", profiles);
}

}  // namespace

void study_forced_disc(Study& study) {
  const double end = study.pick(0.25, 1.0);
  study.describe(fmt::format(
      "An unsteady manufactured flow in a disc, with ν = 0.01, to t = {}. The slip wall is free of "
      "shear.",
      end));
  const WallSweep sweep{"disc-forced",
                        2,
                        study.pick<std::vector<double>>({12, 17, 24}, {12, 24, 48}),
                        end,
                        {3.7, 1.7}};
  for (const bool slip : {false, true}) converge_at_wall(study, sweep, slip);
}

void study_forced_ball(Study& study) {
  const double end = study.pick(0.03, 0.2);
  study.describe(fmt::format(
      "The like of disc-forced in a ball, to t = {}.{}", end,
      study.is_full() ? ""
                      : " The slip wall is left to the full level. A kernel spans half of the "
                        "radius here, so its sums need only converge at order 0.5."));
  const WallSweep sweep{"ball-forced",
                        1.8,
                        study.pick<std::vector<double>>({8, 10, 12}, {10, 14, 20}),
                        end,
                        {3.3, study.pick(0.5, 1.0)}};
  converge_at_wall(study, sweep, false);
  if (study.is_full()) converge_at_wall(study, sweep, true);
}

void study_taylor_couette(Study& study) {
  const double end = study.pick(0.25, 2.0);
  study.describe(fmt::format(
      "Steady flow between radii 0.5 and 1, with 16 particles across the gap and Re = 50, kept to "
      "t = {}. The inner cylinder makes a turn in π.",
      end));
  check_error(study, "taylor-couette", {}, {end / 2, end}, {1e-4, 1e-2});
}

void study_remeshed_walls(Study& study) {
  const double end = study.pick(0.25, 1.0);
  study.describe(fmt::format(
      "disc-forced to t = {} and taylor-couette to twice that, remeshed, with their own limits.",
      end));
  const WallSweep sweep{"disc-forced", 2, {12, 24, 48}, end, {3.7, 1.7}, true};
  for (const bool slip : {false, true}) converge_at_wall(study, sweep, slip);
  check_error(study, "taylor-couette", {"method.remesh=true"}, {end, 2 * end}, {1e-4, 1e-2});
}

void study_tilted_channel(Study& study) {
  study.describe(
      "Start-up Poiseuille flow with 20 particles across, along the lattice and tilted against it. "
      "The error is the largest at t = 0.5, 1 and 2, or at 0.5 at the quick level.");
  const auto times = study.pick<std::vector<double>>({0.5}, {0.5, 1, 2});
  for (const char* name : {"poiseuille", "poiseuille-tilted"}) {
    check_error(study, name, {"constants.N=20"}, times, {5e-5, 1e-2});
  }
}

void study_round_tank(Study& study) {
  const int particles = study.pick(12, 32);
  const int turns = study.pick(1, 3);
  study.describe(fmt::format(
      "An inviscid fluid turns rigidly in a round tank with free slip, with {} particles along a "
      "radius, to the end of turn {}.",
      particles, turns));
  check_error(study, "round-tank", {fmt::format("constants.N={}", particles)},
              {turns * std::numbers::pi, 2 * turns * std::numbers::pi}, {1e-3, 3e-2});
}

void study_wall_stability(Study& study) {
  constexpr int particles = 16;
  const std::uint64_t steps = study.pick(100, 1000);
  study.describe(fmt::format(
      "disc-forced with {} particles along a radius, for {} steps, over cell Reynolds numbers "
      "Δx/ν from 1e-3 to no viscosity. A run is stable if its error never passes 0.1.",
      particles, steps));
  const double inviscid = solver::Box::far;
  const auto reynolds = study.pick<std::vector<double>>({1e-3, 0.1, inviscid},
                                                        {1e-3, 1e-2, 0.1, 1, 10, 100, inviscid});
  constexpr double limit = 0.1;
  support::Plot plot{
      .x = {"Δx/ν", true},
      .y = {"largest error, without slip", true},
      .series = {published_series("limit", {{1e-3, 100}, {limit, limit}}, support::Style::dashed)}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    std::uint64_t put_back = 0;
    Curve errors;
    for (const bool slip : {false, true}) {
      for (const double cell_reynolds : reynolds) {
        Overrides overrides = wall_of(slip, 2);
        overrides.push_back(fmt::format("constants.N={}", particles));
        overrides.push_back(fmt::format("constants.nu={}", 1 / (particles * cell_reynolds)));
        Flow flow = study.start("disc-forced", variant, overrides);
        double error = 0;
        while (flow.engine().state().steps < steps) {
          flow.advance_to(flow.time() + 19.5 * flow.engine().stable_step());
          error = std::max(flow.value("velocity_error"), error);
        }
        put_back += flow.engine().state().wall_contacts;
        study.at_most(
            variant,
            fmt::format("{}: largest error at Δx/ν = {}", slip ? "slip" : "no slip", cell_reynolds),
            error, limit);
        if (slip) continue;
        if (cell_reynolds == inviscid) {
          study.plot("inviscid-" + variant.label, flow.picture(variant.label));
        } else {
          errors.add(cell_reynolds, error);
        }
      }
    }
    check_none_put_back(study, variant, put_back);
    plot.series.push_back(series_of(variant, errors));
  });
  study.plot("error", plot);
}

}  // namespace sphi::validation
