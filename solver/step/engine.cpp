#include "solver/step/engine.hpp"

#include "solver/step/contact_loads.hpp"
#include "solver/step/divergence.hpp"
#include "solver/step/sound_relaxation.hpp"
#include "solver/step/sources.hpp"

namespace sphi::solver {

Engine::Engine(Setup setup, const Exchange& exchange)
    : settings_(std::move(setup.settings)),
      discretization_(settings_.discretization(std::move(setup.filters))),
      solids_(std::move(setup.solids)),
      extender_(vector_code(settings_.method.simd).make_extender(discretization_)),
      bodies_(solids_, discretization_.interaction_radius(), discretization_.wall_depth(),
              std::max(discretization_.interaction_radius(), extender_->radius())),
      sides_(settings_.domain, bodies_),
      state_(std::move(setup.state)),
      slots_({settings_.domain, discretization_.interaction_radius(),
              vector_code(settings_.method.simd).find_neighbors, exchange}),
      interpolator_(vector_code(settings_.method.simd).make_interpolator(discretization_)),
      boundaries_({settings_, discretization_, solids_, sides_, *interpolator_, *extender_, slots_,
                   state_}),
      scheme_(make_scheme(discretization_)),
      step_limit_(discretization_, settings_.cfl) {
  solids_.forget_surface();
  if (const double near = discretization_.surface_radius();
      settings_.has_free_surface() && near < 0.8 * discretization_.interaction_radius()) {
    slots_.neighborhood().add_short_lists(near);
  }
  if (settings_.is_sealed()) sealed_.emplace(settings_);
  complete_mean_pressures(discretization_, state_.particles);
  move_walls(state_.time);
  find_signals();
  if (!settings_.method.remesh) return;
  remesher_.emplace(discretization_, state_, exchange,
                    vector_code(settings_.method.simd).make_resampler(discretization_));
  if (!setup.needs_seating) return;
  fit_to_seats();
  scheme_->end_step(state_.particles.fields);
  find_signals();
}

void Engine::step(double until) {
  constexpr std::uint64_t steps_between_sorts = 32;
  const double stable = stable_step();
  if (!(stable > step_limit_.collapsed()))
    report_collapse(state_, settings_.fluid, stable, exchange());
  const bool lands = state_.time + stable >= until;
  const double dt = lands ? until - state_.time : stable;
  if (exchange().is_shared())
    workload_.count(state_.particles.size(), slots_.first_ghost() - slots_.particles(), exchange());
  if (state_.steps % steps_between_sorts == 0) sort_in_space();

  const Particles& particles = state_.particles;
  if (sealed_) sealed_->begin_step(particles.fields);
  std::uint64_t lowered_fits = 0;
  double viscous_work = 0;
  for (std::size_t s = 0; s < RungeKutta::stages; ++s) {
    const double t = state_.time + RungeKutta::node[s] * dt;
    Fields& k = integrator_.rates(particles.fields);
    if (discretization_.holds_positions()) {
      load_stage_in_mid_step(s, dt, k);
    } else {
      load_stage(s, dt);
    }
    if (s == 0) boundaries_.begin_step(slots_);
    if (s == 0 && settings_.has_free_surface()) hold_body_force(t, k);
    read_boundaries(t);

    const Tally tally =
        s == 0 ? scheme_->first_rates(slots_, boundaries_, signals_.flow_speed(), held_, k)
               : scheme_->rates(slots_, boundaries_, held_, k);
    add_sources(settings_, slots_, t, k);
    integrator_.advance(s, dt, state_, settings_.fluid, exchange());
    lowered_fits += tally.lowered_fits;
    if (!remesher_) continue;
    const auto power = [&](std::size_t i) { return particles.mass[i] * tally.viscous_power[i]; };
    viscous_work +=
        RungeKutta::weight[s] * dt * exchange().sum(parallel_sum(particles.size(), power));
  }
  state_.time = lands ? until : state_.time + stable;
  ++state_.steps;
  state_.evaluations += RungeKutta::stages;
  state_.lowered_fits += exchange().count(lowered_fits);
  state_.remeshing.energy_removed_by_viscosity -= viscous_work;

  if (sealed_) sealed_->end_step(signals_, dt * boundaries_.sweep(), state_, exchange());
  if (discretization_.relaxes_sound())
    relax_sound(discretization_, held_, dt, state_.particles, exchange());
  move_walls(state_.time);
  boundaries_.end_step(state_);
  complete_mean_pressures(discretization_, state_.particles);
  scheme_->end_step(state_.particles.fields);
  if (remesher_ && remesher_->is_due(state_)) remesh();
  find_signals();
}

/// The first stage's lists serve the others, unless a particle strays or a wall moves.
void Engine::load_stage(std::size_t s, double dt) {
  const double t = state_.time + RungeKutta::node[s] * dt;
  const Fields& y = integrator_.fields(s, state_.particles.fields);
  if (solids_.moves()) {
    move_walls(t);
    search(y, t, 0);
  } else if (s == 0 || !slots_.load(y, state_.particles.mass, t)) {
    search(y, t, (1 - RungeKutta::node[s]) * dt);
  }
}

/// Each stage has its own flow and its own speed of the walls, at the places x + u Δt/2.
void Engine::load_stage_in_mid_step(std::size_t s, double dt, Fields& scratch) {
  const Fields& y = integrator_.fields(s, state_.particles.fields);
  if (s == 0) {
    parallel_ranges(y.size(), light_work_grain, [&](std::size_t begin, std::size_t end) {
      std::copy_n(y.row(begin), (end - begin) * y.width(), scratch.row(begin));
      for (std::size_t i = begin; i < end; ++i) scratch.set_x(i, y.x(i) + dt / 2 * y.u(i));
    });
    move_walls(state_.time + dt / 2);
    search(scratch, state_.time + dt / 2, 0);
  } else {
    slots_.load_flow(y);
  }
  solids_.take_rates_of(state_.time + RungeKutta::node[s] * dt);
}

/// For what is read between steps, with the particles and the walls where they are.
void Engine::load_as_first_stage() {
  const Fields& fields = state_.particles.fields;
  search(fields, state_.time, 0);
  boundaries_.begin_step(slots_);
  if (settings_.has_free_surface()) hold_body_force(state_.time, integrator_.rates(fields));
  read_boundaries(state_.time);
}

void Engine::move_walls(double time) {
  if (!solids_.moves() || solids_.is_at(time)) return;
  solids_.move_to(time);
  bodies_.follow_solids();
  boundaries_.place(slots_);
}

void Engine::find_signals() {
  const Fields& fields = state_.particles.fields;
  signals_ = Signals::of(fields, discretization_, exchange());
  if (solids_.moves()) signals_.speed_past_walls = exchange().max(bodies_.speed_past(fields));
}

void Engine::remesh() {
  const double energy = remesher_->energy(state_.particles);
  if (discretization_.has_walls) {
    fit_to_seats();
  } else {
    remesher_->share(state_);
  }
  scheme_->end_step(state_.particles.fields);
  state_.remeshing.energy_removed += energy - remesher_->energy(state_.particles);
  ++state_.remeshing.count;
}

/// Without viscosity nothing draws the fluid to a wall's velocity, so the fit must not either.
void Engine::fit_to_seats() {
  const Remesher::Seats seats = remesher_->seats_in_own_part(state_);
  search(state_.particles.fields, state_.time, 0, seats.x);
  read_boundaries(state_.time);
  if (discretization_.has_viscosity()) {
    boundaries_.fill_flow(slots_, Ghosts::Condition::as_given);
  }
  remesher_->fit(state_, seats, slots_, sides_);
}

/// Finds the neighbours, and loads the slots.
void Engine::search(const Fields& fields, double time, double duration,
                    std::span<const Point> watched) {
  const Particles& particles = state_.particles;
  slots_.neighborhood().search(
      fields, particles.id, signals_.velocities.center(), time, duration,
      {watched, [&](Territory& territory) { boundaries_.watch(slots_, territory); }});
  slots_.load(fields, particles.mass);
  sides_.separate(slots_);
  boundaries_.find_fluid(slots_);
}

/// In a tank that moves, the water levels itself by the force that it feels there.
void Engine::hold_body_force(double time, Fields& scratch) {
  parallel_ranges(scratch.size(), light_work_grain, [&](std::size_t begin, std::size_t end) {
    std::fill_n(scratch.row(begin), (end - begin) * scratch.width(), 0.0);
  });
  add_sources(settings_, slots_, time, scratch);
  held_.body_force.resize(scratch.size(), scratch.dim());
  const auto tank = std::ranges::find_if(settings_.walls, &Wall::solid_outside);
  const auto wall = static_cast<std::size_t>(tank - settings_.walls.begin());
  const bool is_carried = tank != settings_.walls.end() && solids_.moves(wall);
  parallel_for(scratch.size(), [&](std::size_t i) {
    const Point a =
        is_carried ? solids_.pose(wall).acceleration_at(state_.particles.fields.x(i)) : Point{};
    from_point(scratch.u(i) - a, held_.body_force.row(i), scratch.dim());
  });
}

void Engine::read_boundaries(double time) {
  boundaries_.read_fluid(slots_, time);
  boundaries_.fill_flow(slots_, Ghosts::Condition::frictionless);
}

/// Wraps the particles into the box, shares them evenly among the ranks, and stores neighbours side
/// by side, for the cache.
void Engine::sort_in_space() {
  Fields& fields = state_.particles.fields;
  parallel_for(fields.size(),
               [&](std::size_t i) { fields.set_x(i, settings_.domain.wrap(fields.x(i))); });
  rebalance(state_.particles, exchange());
  CellGrid grid;
  grid.build(fields.positions(), filters().radius);
  state_.particles = state_.particles.select(grid.order());
}

std::vector<Reading> Engine::sample(std::vector<Point> points) {
  if (points.empty()) return {};
  for (Point& x : points) x = settings_.domain.wrap(x);
  const std::vector<std::uint32_t> own = exchange().owned(points);
  std::vector<Point> places(own.size());
  std::vector<Point> forces(own.size());
  for (std::size_t k = 0; k < own.size(); ++k) {
    const Point x = places[k] = points[own[k]];
    for (int a = 0; a < settings_.domain.dim; ++a) {
      settings_.body_force.component[a].evaluate(std::array{x[0], x[1], x[2], state_.time},
                                                 {&forces[k][a], 1});
    }
  }
  search(state_.particles.fields, state_.time, 0, places);
  read_boundaries(state_.time);
  const auto by_rank =
      exchange().gather(read_flow(slots_, sides_, *interpolator_, discretization_, places, forces));
  const std::vector<std::uint32_t> indices = exchange().gather(own);
  std::vector<Reading> readings(points.size());
  for (std::size_t n = 0; n < indices.size(); ++n) readings[indices[n]] = by_rank[n];
  return readings;
}

std::vector<Load> Engine::loads() {
  load_as_first_stage();
  std::vector<Load> loads(settings_.walls.size());
  boundaries_.add_loads(loads);
  if (settings_.has_free_surface() && settings_.has_named_wall()) {
    // A step finds the contact force at the positions of its middle.
    const std::vector<Point> rates = scheme_->contact_rates(
        slots_, boundaries_, signals_.flow_speed(), held_, stable_step() / 2);
    add_contact_loads(solids_, state_.particles, rates, exchange(), loads);
  }
  return loads;
}

std::vector<Point> Engine::vorticity() {
  load_as_first_stage();
  std::vector<Point> stored = scheme_->vorticity(slots_, boundaries_, signals_.flow_speed(), held_);
  const Route route = Route::by_id(exchange(), state_.particles.id);
  stored = route.carry(stored);
  std::vector<Point> by_id(stored.size());
  std::ranges::transform(rising_order(route.carry(state_.particles.id)), by_id.begin(),
                         [&](std::uint32_t i) { return stored[i]; });
  return by_id;
}

Snapshot Engine::snapshot() const {
  const Particles particles = Route::by_id(exchange(), state_.particles.id).carry(state_.particles);
  const std::vector<std::uint32_t> by_id = rising_order(particles.id);
  Snapshot snapshot;
  snapshot.dim = settings().domain.dim;
  snapshot.time = state_.time;
  const auto column = [&](auto& values, auto value_of) {
    values.resize(by_id.size());
    std::ranges::transform(by_id, values.begin(), value_of);
  };
  const Fields& fields = particles.fields;
  column(snapshot.id, [&](std::size_t i) { return static_cast<std::int64_t>(particles.id[i]); });
  column(snapshot.position, [&](std::size_t i) { return settings().domain.wrap(fields.x(i)); });
  column(snapshot.velocity, [&](std::size_t i) { return fields.u(i); });
  column(snapshot.pressure, [&](std::size_t i) { return fields.p(i); });
  column(snapshot.density, [&](std::size_t i) { return fields.rho(i); });
  column(snapshot.mass, [&](std::size_t i) { return particles.mass[i]; });
  return snapshot;
}

}  // namespace sphi::solver
