#include "solver/run/set_up.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>

#include "solver/files/survey.hpp"
#include "solver/run/air.hpp"
#include "solver/run/checks.hpp"
#include "solver/run/initial.hpp"
#include "solver/run/seats.hpp"

namespace sphi::solver {

namespace {

void check_wall_files(Settings& settings, const Solids& solids) {
  for (std::size_t wall = 0; wall < settings.walls.size(); ++wall) {
    const std::span<const Point> points = solids.region(wall).points();
    if (points.empty()) continue;
    if (const auto text = survey({points.begin(), points.end()}, settings.domain, Exchange::alone())
                              .spacing_warning)
      settings.warnings.push_back(settings.walls[wall].place + ": " + *text);
  }
}

}  // namespace

FilterPair filters_for(const Settings& settings, const filters::FilterTable& table) {
  const Domain& domain = settings.domain;
  const Method& method = settings.method;
  const bool deconvolve = method.scheme.deconvolves;
  if (table.dim != domain.dim) {
    throw InputError(fmt::format("{}: the table is for {}D, but the case is {}D",
                                 settings.filter.place, table.dim, domain.dim));
  }
  if (deconvolve && settings.filter.order_given && table.order != method.order) {
    throw InputError(fmt::format("{}: the table is of order {}, but method.order is {}",
                                 settings.filter.place, table.order, method.order));
  }
  FilterPair filters = FilterPair::from(table, method.h_ratio * domain.spacing, deconvolve);
  for (int a = 0; a < domain.dim; ++a) {
    if (domain.periodic[a] && domain.box.size()[a] < 2 * filters.radius * (1 - 1e-12)) {
      throw InputError(fmt::format(
          "{}: the periodic box is {:g} wide along {}, less than twice the support radius {:g}; "
          "widen it, or lower domain.spacing or method.h_ratio",
          settings.domain_place, domain.box.size()[a], "xyz"[a], filters.radius));
    }
  }
  return filters;
}

Setup set_up(const Case& source, const filters::FilterTable& table, std::optional<SavedRun> saved,
             const Exchange& exchange) {
  Settings settings = settings_of(source);
  FilterPair filters = filters_for(settings, table);
  Solids solids =
      saved ? Solids(settings, std::move(saved->wall_points), std::move(saved->wall_motions))
            : Solids(settings);
  if (!saved) {
    require_memory(settings, filters, solids,
                   estimated_particles(settings, solids) / exchange.ranks(), exchange);
    check_wall_files(settings, solids);
  }
  State state = saved ? std::move(saved->state)
                      : State{initial_particles(settings, solids, &settings.warnings, exchange)};
  rebalance(state.particles, exchange);
  const Fields& fields = state.particles.fields;
  if (!saved) require_finite_formulas(settings, fields);
  const bool needs_seating =
      !saved && settings.method.remesh && !choose_seats(settings, solids, state, exchange);
  if (settings.method.remesh && !exchange.any(!state.remeshing.seats.empty())) {
    throw InputError(settings.remesh_place + ": there is no lattice to remesh on");
  }

  // What the case left to "auto"
  Method& method = settings.method;
  if (saved) method.free_surface = saved->free_surface;
  if (!method.free_surface) method.free_surface = touches_air(settings, fields, solids, exchange);
  if (*method.free_surface && !settings.openings.empty()) {
    throw InputError(settings.openings[0].place + ": " + openings_need_closed_flow);
  }
  if (!method.damping) {
    // A boundary's error in D has short waves, on which the filtered pressure cannot act.
    const bool is_bounded = !settings.walls.empty() || !settings.openings.empty();
    const bool closed_needs_it = is_bounded && method.scheme.deconvolves && !method.remesh &&
                                 method.gradient == Gradient::renormalized;
    method.damping = *method.free_surface || closed_needs_it ? 0.3 : 0;
    method.damps_velocity_only_at_walls = !*method.free_surface;
  }
  require_memory(settings, filters, solids, static_cast<double>(fields.size()), exchange);
  return {std::move(settings), std::move(filters), std::move(solids), std::move(state),
          needs_seating};
}

}  // namespace sphi::solver
