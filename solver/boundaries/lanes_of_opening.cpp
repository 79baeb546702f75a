#include "solver/boundaries/lanes_of_opening.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>

#include "solver/base/lattice.hpp"
#include "solver/boundaries/point_search.hpp"

namespace sphi::solver {
namespace {

/// The cells of the domain's lattice that lie just inside the face, within a box.
std::vector<Lane> cells_of_face(const Domain& domain, const Opening& opening, Box within,
                                double spacing) {
  const Lattice whole(domain.box, domain.dim, spacing);
  const double step = whole.step()[opening.axis];
  within.min[opening.axis] = domain.box.min[opening.axis];
  within.max[opening.axis] = within.min[opening.axis] + step;
  const Lattice layer = whole.over(within);
  std::vector<Lane> cells(layer.size(opening.place));
  for (std::size_t k = 0; k < cells.size(); ++k) {
    cells[k] = {opening.at_depth(layer[k], 0), layer.cell_volume() / step};
  }
  return cells;
}

class LaneFinder {
 public:
  LaneFinder(const Domain& domain, const Opening& opening, const Solids& solids, double reach)
      : domain_(domain), opening_(opening), solids_(solids), reach_(reach) {}

  std::vector<Lane> find() {
    const Point step = Lattice(domain_.box, domain_.dim, domain_.spacing).step();
    for (const Lane& cell : cells_of_face(domain_, opening_, domain_.box, domain_.spacing)) {
      add_cell(cell, step);
    }
    if (lanes_.empty()) {
      throw InputError(opening_.place +
                       ": walls shut this face. A wall's shape must go on beyond it, and so must a "
                       "mesh of a duct");
    }
    require_no_bend();
    for (int round = 0; round < 4; ++round) share_pieces();
    return lanes_;
  }

  bool is_clear(const Point& x, double distance) const {
    for (int k = 0; (k + 0.5) * domain_.spacing / 2 < distance; ++k) {
      const Point along = (k + 0.5) * domain_.spacing / 2 * opening_.outward;
      if (solids_.wall_at(x + along) || solids_.wall_at(x - along)) return false;
    }
    return true;
  }

 private:
  /// Cuts a cell into pieces. It founds a lane if about half of them are open.
  void add_cell(const Lane& cell, const Point& step) {
    const int side = std::array{0, 12, 2}[domain_.dim - 1];
    const double parts = 2 * side + 1;
    double open = 0;
    Point sum{};
    for_each_offset(domain_.dim - 1, side, [&](const Point& k) {
      Lane piece{cell.x, cell.area / std::pow(parts, domain_.dim - 1)};
      for (int n = 0; n + 1 < domain_.dim; ++n) {
        const int a = (opening_.axis + 1 + n) % domain_.dim;
        piece.x[a] += k[n] * step[a] / parts;
      }
      if (!is_clear(piece.x, domain_.spacing / 2)) return;
      if (!is_clear(piece.x, reach_)) return blocked_.push_back(piece.x);
      pieces_.push_back(piece);
      open += piece.area;
      sum = sum + piece.area * piece.x;
    });
    if (open > 0.45 * cell.area) lanes_.push_back({1 / open * sum, open});
  }

  void require_no_bend() const {
    const double near = 1.5 * domain_.spacing;
    const PointSearch search(domain_, positions_of(lanes_), near);
    for (const Point& x : blocked_) {
      if (search.distance(x) < 0.99 * near) continue;
      throw InputError(fmt::format(
          "{}: a wall stands in the way of the flow through ({:g}, {:g}, {:g}). Within {:g} of the "
          "face, on both sides, walls must run at right angles to it",
          opening_.place, x[0], x[1], x[2], reach_));
    }
  }

  /// A round of Lloyd's method: each lane takes the pieces nearest to it, and goes to their
  /// centroid.
  void share_pieces() {
    const PointSearch search(domain_, positions_of(lanes_), 1.5 * domain_.spacing);
    std::vector<Lane> sums(lanes_.size(), {{}, 0});
    for (const Lane& piece : pieces_) {
      const auto nearest = search.nearest(piece.x);
      if (!nearest) continue;
      Lane& sum = sums[nearest->first];
      sum = {sum.x - piece.area * nearest->second, sum.area + piece.area};
    }
    for (std::size_t k = 0; k < lanes_.size(); ++k) {
      const Point centroid = lanes_[k].x + 1 / std::max(sums[k].area, 1e-300) * sums[k].x;
      lanes_[k] = {is_clear(centroid, reach_) ? centroid : lanes_[k].x, sums[k].area};
    }
  }

  const Domain& domain_;
  const Opening& opening_;
  const Solids& solids_;
  double reach_;
  std::vector<Lane> lanes_, pieces_;
  std::vector<Point> blocked_;
};

}  // namespace

std::vector<Lane> open_lanes(const Settings& settings, const Opening& opening, const Solids& solids,
                             double reach) {
  return LaneFinder(settings.domain, opening, solids, reach).find();
}

std::vector<Lane> edge_lanes(const Settings& settings, std::size_t opening, const Solids& solids,
                             double reach) {
  const Domain& domain = settings.domain;
  Box wider = domain.box;
  for (const Opening& earlier : std::span(settings.openings).first(opening)) {
    wider.include(earlier.at_depth(domain.box.center(), reach));
  }
  const Opening& own = settings.openings[opening];
  const LaneFinder finder(domain, own, solids, reach);
  std::vector<Lane> lanes = cells_of_face(domain, own, wider, domain.spacing);
  std::erase_if(lanes, [&](const Lane& lane) {
    return domain.holds(lane.x, domain.spacing / 4) || !finder.is_clear(lane.x, reach);
  });
  return lanes;
}

void require_balance(const Settings& settings, std::span<const std::vector<Lane>> lanes,
                     double volume) {
  const auto gives_velocity = [](const Opening& one) { return one.velocity.has_value(); };
  const auto moves = [](const Wall& wall) { return wall.motion.has_value(); };
  if (!std::ranges::all_of(settings.openings, gives_velocity) ||
      std::ranges::any_of(settings.walls, moves))
    return;
  constexpr int samples = 1009;
  constexpr double most_compression = 0.05;
  const double dt = settings.end_time / samples;
  double entered = 0;
  for (int n = 0; n < samples; ++n) {
    for (std::size_t k = 0; k < lanes.size(); ++k) {
      const Opening& opening = settings.openings[k];
      for (const Lane& lane : lanes[k]) {
        entered -= dt * lane.area * opening.outflow_speed(lane.x, (n + 0.5) * dt);
      }
    }
    if (std::abs(entered) < most_compression * volume) continue;
    throw InputError(fmt::format(
        "{}: the given velocities have a net {}flow, which changes the density by {:g}% by t = "
        "{:.3g}; balance them, or let one opening give a pressure",
        settings.openings[0].place, entered > 0 ? "in" : "out", 100 * most_compression,
        (n + 1) * dt));
  }
}

}  // namespace sphi::solver
