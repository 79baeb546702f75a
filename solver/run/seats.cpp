#include "solver/run/seats.hpp"

#include <sphi/error.hpp>

#include "solver/boundaries/point_search.hpp"
#include "solver/run/air.hpp"
#include "solver/run/fitted_start.hpp"
#include "solver/space/territory.hpp"

namespace sphi::solver {
namespace {

/// Between walls, one block's own particles fit them best.
bool keeps_own_seats(const Settings& settings) {
  return !settings.walls.empty() && settings.blocks.size() == 1 &&
         !std::holds_alternative<ParticleFile>(settings.blocks[0].shape);
}

void take_own_seats(State& state, const Exchange& exchange) {
  const Particles near = Route::by_id(exchange, state.particles.id).carry(state.particles);
  for (const std::uint32_t i : rising_order(near.id)) {
    state.remeshing.seats.push_back(near.fields.x(i));
    state.remeshing.volumes.push_back(near.mass[i] / near.fields.rho(i));
  }
}

/// The domain's lattice, without the chambers that hold no fluid.
void take_lattice_seats(const Settings& settings, const Solids& solids, State& state,
                        const Exchange& exchange) {
  const Domain& domain = settings.domain;
  const std::vector<Seat> seats =
      seats_of(*make_region(domain.box, domain), solids, settings.domain_place, exchange);
  const double reach = 1.2 * domain.spacing;
  const std::vector<Point> places = state.particles.fields.positions();
  const PointSearch fluid(
      domain,
      Territory(domain, positions_of(seats), reach).route(exchange, places, true).carry(places),
      reach);
  for (const Seat& seat : seats) {
    if (!settings.walls.empty() && fluid.distance(seat.x) > 0.999 * reach) continue;
    state.remeshing.seats.push_back(domain.wrap(seat.x));
    state.remeshing.volumes.push_back(seat.volume);
  }
}

/// If there is a particle on each seat and no other, gives it the seat's number as its id.
bool number_by_seats(const Domain& domain, State& state, const Exchange& exchange) {
  const std::vector<Point>& seats = state.remeshing.seats;
  std::vector<std::uint64_t> numbers(seats.size());
  std::iota(numbers.begin(), numbers.end(), exchange.count_before(seats.size()));
  const std::vector<Point> places = state.particles.fields.positions();
  const Route route = Territory(domain, places, domain.spacing).route(exchange, seats, true);
  const PointSearch near(domain, route.carry(seats), domain.spacing);
  numbers = route.carry(numbers);
  std::vector<std::uint64_t> id;
  for (const Point& x : places) {
    near.for_each_near(x, [&](std::uint32_t k, const Point& offset) {
      if (norm(offset) < 1e-9 * domain.spacing) id.push_back(numbers[k]);
    });
  }
  if (exchange.any(id.size() != places.size()) ||
      exchange.count(id.size()) != exchange.count(seats.size()))
    return false;
  state.particles.id = std::move(id);
  return true;
}

}  // namespace

bool choose_seats(const Settings& settings, const Solids& solids, State& state,
                  const Exchange& exchange) {
  if (touches_air(settings, state.particles.fields, solids, exchange)) {
    throw InputError(settings.remesh_place + ": " + remeshing_needs_closed_flow +
                     ". Here the fluid touches space that is neither fluid nor wall");
  }
  if (keeps_own_seats(settings)) {
    take_own_seats(state, exchange);
    return true;
  }
  take_lattice_seats(settings, solids, state, exchange);
  return number_by_seats(settings.domain, state, exchange);
}

}  // namespace sphi::solver
