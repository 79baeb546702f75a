// A lattice that a wall cuts has gaps and crowds along it. So the band along the wall is packed.
#include "solver/run/fitted_start.hpp"

#include "solver/boundaries/collect.hpp"
#include "solver/run/packing.hpp"

namespace sphi::solver {
namespace {

/// Whether a patch of a box lies within the block and off the faces of its lattice's cells.
bool cuts_cells(const Patch& patch, const Region& block, const Lattice& lattice) {
  const double step = std::abs(dot(lattice.step(), patch.normal));
  const double cells = patch.height(lattice[0]) / step - 0.5;
  return std::abs(cells - std::round(cells)) > 0.01 &&
         block.contains(patch.x - 0.005 * step * patch.normal) &&
         block.contains(patch.x + 0.005 * step * patch.normal);
}

}  // namespace

std::vector<Seat> seats_of(const Region& block, const Solids& solids, const std::string& place,
                           const Exchange& exchange) {
  const Lattice lattice = block.fluid_lattice();
  const auto cells = exchange.share_of(lattice.size(place));
  auto seats = parallel_collect<Seat>(cells.second - cells.first, [&](auto& found, std::size_t k) {
    const Point x = lattice[cells.first + k];
    if (!block.contains(x) || solids.wall_at(solids.domain().wrap(x))) return;
    found.push_back({x, x, lattice.cell_volume()});
  });
  if (!exchange.any(!seats.empty()) || solids.walls().empty()) return seats;
  std::vector<Point> misfits;
  for (const Patch& patch : solids.surface().patches()) {
    if (!solids.is_box(patch.wall) || cuts_cells(patch, block, lattice)) misfits.push_back(patch.x);
  }
  if (misfits.empty()) return seats;

  // Every rank packs the whole band, and keeps the result for its own seats.
  const std::uint64_t first_seat = exchange.count_before(seats.size());
  WallBand band = find_wall_band(block, solids, misfits, seats, first_seat, place, exchange);
  pack(band, solids);
  for (const Grain& grain : std::span(band.grains).first(band.moving)) {
    if (!grain.seat || *grain.seat - first_seat >= seats.size()) continue;
    seats[*grain.seat - first_seat].x = grain.x;
    seats[*grain.seat - first_seat].volume = grain.volume;
  }
  return seats;
}

Point clear_of_walls(const Solids& solids, const Seat& seat, const Point& x) {
  if (solids.walls().empty()) return x;
  const auto counts = [&](const Face& face) {
    return seat.x != seat.cell || !solids.is_box(face.wall);
  };
  return lifted(solids, x, 0.25, 0.25, counts);
}

}  // namespace sphi::solver
