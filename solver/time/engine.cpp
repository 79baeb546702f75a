#include "solver/time/engine.hpp"

#include <fmt/core.h>

#include <numeric>
#include <sphi/error.hpp>

#include "solver/boundaries/air.hpp"
#include "solver/parallel.hpp"
#include "solver/particles/checks.hpp"
#include "solver/particles/initial.hpp"
#include "solver/time/divergence.hpp"

namespace sphi::solver {
namespace {

constexpr std::uint64_t steps_between_sorts = 32;

State starting_state(const Settings& settings, const FilterPair& filters, const Solids& solids,
                     std::optional<SavedRun>& saved) {
  if (!saved) require_memory(settings, filters, solids);
  State state = saved ? std::move(saved->state) : State{initial_particles(settings, solids)};
  require_memory(settings, filters, static_cast<double>(state.particles.size()));
  return state;
}

/// Decides what a case left to "auto", and adds the artificial viscosity to the real one.
Settings decided(Settings settings, const Particles& particles, const Solids& solids,
                 const std::optional<SavedRun>& saved) {
  Method& method = settings.method;
  if (saved) method.free_surface = saved->free_surface;
  if (!method.free_surface) {
    method.free_surface = touches_air(settings.domain, particles.fields, solids);
  }
  if (!method.damping) method.damping = *method.free_surface ? 0.3 : 0;
  // Monaghan's α amounts to ν = α h c_0/(2 (d + 2)).
  const double alpha = method.artificial_viscosity.value_or(*method.free_surface ? 0.02 : 0);
  settings.fluid.viscosity += alpha * method.h_ratio * settings.domain.spacing *
                              settings.fluid.sound_speed / (2 * (settings.domain.dim + 2));
  return settings;
}

}  // namespace

FilterPair filters_for(const Settings& settings, const filters::FilterTable& table) {
  const Domain& domain = settings.domain;
  const Method& method = settings.method;
  const bool deconvolve = method.scheme == Scheme::sphi;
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

Engine::Engine(const Case& source, const filters::FilterTable& table, std::optional<SavedRun> saved)
    : filters_(filters_for(settings_of(source), table)),
      solids_(settings_of(source),
              saved ? std::move(saved->wall_points) : decltype(saved->wall_points){}),
      state_(starting_state(settings_of(source), filters_, solids_, saved)),
      settings_(decided(settings_of(source), state_.particles, solids_, saved)),
      step_limit_(settings_, filters_),
      rates_(settings_, filters_,
             solids_.dummies(interaction_radius(filters_, settings_.domain.spacing))),
      smallest_step_(1e-3 * step_limit_.at_speed(settings().fluid.sound_speed)),
      stable_step_(step_limit_(state_.particles.fields)) {
  if (!saved)
    require_finite_formulas(settings_, state_.particles.fields, workspace().walls.dummies());
}

void Engine::sort_in_space() {
  Fields& fields = state_.particles.fields;
  std::vector<Point> positions(fields.size());
  parallel_for(fields.size(), [&](std::size_t i) {
    positions[i] = settings().domain.wrap(fields.x(i));
    fields.set_x(i, positions[i]);
  });
  CellGrid grid;
  grid.build(positions, filters_.radius);
  positions = {};
  state_.particles = state_.particles.select(grid.order());
}

/// The last resort where the pressure cannot turn a particle in time, as in the corner of a driven
/// cavity: it is reflected back across the surface, and loses its speed into the wall.
void Engine::keep_out_of_walls() {
  const Walls& walls = rates_.workspace().walls;
  if (walls.dummies().empty()) return;
  const Domain& domain = settings_.domain;
  Fields& fields = state_.particles.fields;
  state_.wall_contacts += parallel_reduce(
      fields.size(), std::uint64_t{0},
      [&](std::uint64_t& contacts, std::size_t i) {
        if (!walls.is_near(i)) return;
        const Point x = domain.wrap(fields.x(i));
        if (!solids_.wall_at(x)) return;
        const std::optional<Point> surface = solids_.nearest_open_point(x, 2 * domain.spacing);
        if (!surface) return;
        const Point out = *surface - x;
        fields.set_x(i, fields.x(i) + (solids_.wall_at(x + 2 * out) ? out : 2 * out));
        fields.set_u(i, fields.u(i) - std::min(dot(fields.u(i), out), 0.0) / dot(out, out) * out);
        ++contacts;
      },
      [](std::uint64_t& total, std::uint64_t part) { total += part; });
}

void Engine::remove_lost_particles() {
  const Domain& domain = settings_.domain;
  if (std::ranges::count(domain.periodic, true) == domain.dim) return;
  const Fields& fields = state_.particles.fields;
  const auto stays = [&](std::size_t i) { return domain.holds(fields.x(i), domain.spacing); };
  if (!parallel_any(fields.size(), [&](std::size_t i) { return !stays(i); })) return;
  std::vector<std::uint32_t> kept;
  for (std::uint32_t i = 0; i < fields.size(); ++i) {
    if (stays(i)) kept.push_back(i);
  }
  if (kept.empty()) {
    throw RunError(fmt::format("every particle has left the domain by t = {:g}", state_.time));
  }
  state_.lost_particles += fields.size() - kept.size();
  state_.particles = state_.particles.select(kept);
}

void Engine::step(double until) {
  const double stable = stable_step_;
  if (!(stable > smallest_step_)) report_collapse(state_, settings().fluid, stable);
  const bool lands = state_.time + stable >= until;

  if (state_.steps % steps_between_sorts == 0) sort_in_space();
  integrator_.step(rates_, state_, lands ? until - state_.time : stable);
  state_.time = lands ? until : state_.time + stable;
  ++state_.steps;
  keep_out_of_walls();
  remove_lost_particles();

  if (settings_.stays_on_tait_curve()) {
    Fields& fields = state_.particles.fields;
    const Fluid& fluid = settings().fluid;
    parallel_for(fields.size(),
                 [&](std::size_t i) { fields.p(i) = fluid.pressure_at(fields.rho(i)); });
  }
  stable_step_ = step_limit_(state_.particles.fields);
}

Snapshot Engine::snapshot() const {
  const Particles& particles = state_.particles;
  std::vector<std::uint32_t> by_id(particles.size());
  std::iota(by_id.begin(), by_id.end(), 0);
  std::ranges::sort(by_id, {}, [&](std::uint32_t i) { return particles.id[i]; });
  Snapshot snapshot;
  snapshot.dim = settings().domain.dim;
  snapshot.time = state_.time;
  const auto column = [&](auto& values, auto value_of) {
    values.resize(by_id.size());
    std::ranges::transform(by_id, values.begin(), value_of);
  };
  const Fields& fields = particles.fields;
  column(snapshot.id, [&](std::size_t i) { return particles.id[i]; });
  column(snapshot.position, [&](std::size_t i) { return settings().domain.wrap(fields.x(i)); });
  column(snapshot.velocity, [&](std::size_t i) { return fields.u(i); });
  column(snapshot.pressure, [&](std::size_t i) { return fields.p(i); });
  column(snapshot.density, [&](std::size_t i) { return fields.rho(i); });
  column(snapshot.mass, [&](std::size_t i) { return particles.mass[i]; });
  return snapshot;
}

}  // namespace sphi::solver
