#include "solver/run/seats.hpp"

#include <sphi/error.hpp>

#include "solver/boundaries/point_search.hpp"
#include "solver/run/air.hpp"
#include "solver/run/fitted_start.hpp"

namespace sphi::solver {
namespace {

/// Between walls, one block's own particles fit them best.
bool keeps_own_seats(const Settings& settings) {
  return !settings.walls.empty() && settings.blocks.size() == 1 &&
         !std::holds_alternative<ParticleFile>(settings.blocks[0].shape);
}

}  // namespace

bool choose_seats(const Settings& settings, const Solids& solids, State& state) {
  const Domain& domain = settings.domain;
  Particles& particles = state.particles;
  Remeshing& remeshing = state.remeshing;
  if (touches_air(settings, particles.fields, solids)) {
    throw InputError(settings.remesh_place + ": " + remeshing_needs_closed_flow +
                     ". Here the fluid touches space that is neither fluid nor wall");
  }
  std::vector<Point> places(particles.size());
  for (std::size_t i = 0; i < places.size(); ++i) places[i] = particles.fields.x(i);
  if (keeps_own_seats(settings)) {
    remeshing.seats = places;
    for (std::size_t i = 0; i < places.size(); ++i) {
      remeshing.volumes.push_back(particles.mass[i] / particles.fields.rho(i));
    }
    return true;
  }

  // The domain's lattice, without the chambers that hold no fluid.
  const double reach = 1.2 * domain.spacing;
  const PointSearch fluid(domain, places, reach);
  std::vector<std::uint32_t> occupants;
  for (const Seat& seat :
       seats_of(*make_region(domain.box, domain), solids, settings.domain_place)) {
    if (!settings.walls.empty() && fluid.distance(seat.x) > 0.999 * reach) continue;
    remeshing.seats.push_back(domain.wrap(seat.x));
    remeshing.volumes.push_back(seat.volume);
    fluid.for_each_near(seat.x, [&](std::uint32_t i, const Point& offset) {
      if (norm(offset) < 1e-9 * domain.spacing) occupants.push_back(i);
    });
  }
  if (occupants.size() != places.size() || occupants.size() != remeshing.seats.size()) return false;
  for (std::size_t k = 0; k < occupants.size(); ++k) particles.id[occupants[k]] = k;
  return true;
}

}  // namespace sphi::solver
