#pragma once

#include "solver/boundaries/solids.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// A particle of a block, before it has fields.
struct Seat {
  Point cell;  ///< the centre of the lattice's cell that it comes from
  Point x;
  double volume;
};

/// The cells of a block's lattice that no wall holds. Near a wall that cuts its cells they are
/// moved to fit it, and share the volume that it leaves them. Each rank gets one range of them.
/// Throws InputError, naming `place`.
std::vector<Seat> seats_of(const Region& block, const Solids& solids, const std::string& place,
                           const Exchange& exchange);

/// A jittered place x, moved out to a quarter of a spacing from each face. A box that the lattice
/// fits leaves it alone.
Point clear_of_walls(const Solids& solids, const Seat& seat, const Point& x);

}  // namespace sphi::solver
