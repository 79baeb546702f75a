// A lattice that a wall cuts has gaps and crowds along it. In a band along the wall, each
// particle first takes the open volume nearest to it. Then the volumes even out among neighbours,
// while the particles slide down the gradient of Σ V W, in which the dummies count. The lattice
// goes on beyond the block as air, which is treated alike and then dropped, so a free surface feels
// no push.
#include "solver/run/fitted_start.hpp"

#include <numbers>

#include "solver/boundaries/collect.hpp"
#include "solver/space/bounds.hpp"

namespace sphi::solver {
namespace {

// In spacings. None is a distance at which a lattice's points lie from a wall that it fits.
constexpr double moving_band = 5.3;
constexpr double packing_support = 2 * shifting_h_ratio;
constexpr double sharing_radius = 1.8;
constexpr double first_layer_below = 0.83;

/// Puts x at `height` above the nearest face, if it is nearer than `below`, and no lower above the
/// others. To draw it to those too would gather particles in a corner.
template <class Counts>
Point lifted(const Solids& solids, Point x, double below, double height, Counts counts) {
  const double dx = solids.domain().spacing;
  const std::vector<Face> faces = solids.surface().faces_near(x);
  for (const Face& near : faces) {
    const Face face = near.moved(near.along(x));
    const double now = face.height(x);
    if (!counts(near) || now > below * dx || now < -0.6 * dx) continue;
    // Beside a convex corner the plane goes on, but the face does not.
    const bool ends =
        faces.size() > 1 && !solids.wall_at(solids.domain().wrap(face.x - 0.1 * dx * face.normal));
    if (ends) continue;
    x = x + (height * dx - now) * face.normal;
    below = height;
  }
  return x;
}

class Packing {
 public:
  Packing(const Region& block, const Solids& solids, const std::vector<Point>& misfits)
      : block_(block),
        solids_(solids),
        domain_(solids.domain()),
        dx_(domain_.spacing),
        lattice_(block.fluid_lattice()),
        misfits_(domain_, misfits, (moving_band + packing_support + 0.3) * dx_),
        cutting_(domain_, misfits, 1.5 * dx_) {}

  /// Every rank fits the whole band along the walls, and keeps the result for its own seats.
  void fit(std::vector<Seat>& seats, const std::string& place, const Exchange& exchange) {
    const std::uint64_t first_seat = exchange.count_before(seats.size());
    find_grains(seats, first_seat, place, exchange);
    if (moving_ == 0) return;
    share_cut_cells();
    for_each_offset(domain_.dim, most_periods, [&](Point periods) {
      for (int a = 0; a < domain_.dim; ++a) periods[a] *= domain_.box.size()[a] / dx_;
      shifts_.push_back(periods);
    });
    for (const Dummy& dummy : solids_.dummies((packing_support + 0.2) * dx_)) {
      grains_.push_back({dummy.x, dummy.volume});
    }
    constexpr int rounds = 64;
    for (int round = 0; round < rounds; ++round) {
      if (round == 0 || has_strayed()) find_neighbors();
      relax(round < rounds / 2, round >= 8);
    }
    for (const Grain& grain : std::span(grains_).first(moving_)) {
      if (!grain.seat || *grain.seat - first_seat >= seats.size()) continue;
      seats[*grain.seat - first_seat].x = grain.x;
      seats[*grain.seat - first_seat].volume = grain.volume;
    }
  }

 private:
  static constexpr int most_periods = 3;

  /// Fluid, air or a dummy.
  struct Grain {
    Point x;
    double volume;
    std::optional<std::size_t> seat{};
    double from_wall = 0;  ///< at first, in spacings
    Point freedom{};       ///< 0 along an axis on which it is at the block's edge, and else 1
    Point step{}, listed_at{};
  };
  struct Link {
    std::uint32_t grain;
    std::uint32_t shift;  ///< its index in shifts_
  };
  struct Links {
    std::vector<Link> all;
    std::vector<Link> sharing;  ///< the close ones that move, and are fluid or air as the grain is
  };
  /// A place and a volume, in spacings.
  struct Row {
    Point x;
    double volume;
  };

  bool is_open(const Point& x) const { return !solids_.wall_at(domain_.wrap(x)); }

  /// The block's lattice, continued around the seats for at most one period.
  Lattice surroundings(Box box) const {
    for (int a = 0; a < domain_.dim; ++a) {
      const double step = lattice_.step()[a];
      const double cells = std::round(box.size()[a] / step) + 1;
      const double spare =
          domain_.periodic[a]
              ? std::clamp(std::round(domain_.box.size()[a] / step) - cells, 0.0, 10.0)
              : 10;
      box.min[a] -= (std::floor(spare / 2) + 0.5) * step;
      box.max[a] += (std::ceil(spare / 2) + 0.5) * step;
    }
    return lattice_.over(box);
  }

  Point freedom_at(const Point& x, bool fluid) const {
    Point freedom{};
    for (int a = 0; a < domain_.dim; ++a) {
      Point step{};
      step[a] = lattice_.step()[a];
      const auto differs = [&](const Point& y) { return is_open(y) && is_fluid(y) != fluid; };
      freedom[a] = differs(x + step) || differs(x - step) ? 0 : 1;
    }
    return freedom;
  }

  bool is_fluid(const Point& x) const {
    return domain_.holds(x, 0) && (block_.contains(x) || block_.contains(domain_.wrap(x)));
  }

  /// Those that move come first.
  void find_grains(const std::vector<Seat>& seats, std::uint64_t first_seat,
                   const std::string& place, const Exchange& exchange) {
    const auto add = [&](std::vector<Grain>& grains, const Point& x,
                         std::optional<std::size_t> seat) {
      const double from_wall = misfits_.distance(x) / dx_;
      if (from_wall > moving_band + packing_support + 0.2) return;
      grains.push_back({x, lattice_.cell_volume(), seat, from_wall});
    };
    grains_ =
        exchange.gather(parallel_collect<Grain>(seats.size(), [&](auto& grains, std::size_t k) {
          add(grains, seats[k].x, first_seat + k);
        }));
    if (grains_.empty()) return;
    const PointSearch fluid(domain_, positions_of(grains_), 5.5 * dx_);
    const Lattice around = surroundings(exchange.merge(bounds_of(positions_of(seats))));
    const std::size_t cells = around.size(place);
    const auto air = parallel_collect<Grain>(cells, [&](auto& grains, std::size_t k) {
      const Point x = around[k];
      if (!is_fluid(x) && is_open(x) && fluid.distance(x) < 5.4 * dx_) add(grains, x, std::nullopt);
    });
    cut_cells_ = parallel_collect<Point>(cells, [&](auto& cut, std::size_t k) {
      if (cutting_.distance(around[k]) < 1.45 * dx_) cut.push_back(around[k]);
    });
    grains_.insert(grains_.end(), air.begin(), air.end());
    const auto still =
        std::stable_partition(grains_.begin(), grains_.end(), [&](const Grain& grain) {
          return grain.from_wall < moving_band &&
                 (grain.seat || fluid.distance(grain.x) < 2.6 * dx_);
        });
    moving_ = static_cast<std::size_t>(still - grains_.begin());
    parallel_for(moving_, [&](std::size_t i) {
      grains_[i].freedom = freedom_at(grains_[i].x, grains_[i].seat.has_value());
    });
  }

  /// The open points of a fine lattice in cut cell k. Each cell shifts it in its own way, by
  /// Roberts's sequence, so that the errors along a flat wall cancel.
  std::vector<Point> open_points(std::size_t k, int per_axis) const {
    constexpr Point irrational{0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
    std::vector<Point> points;
    for_each_offset(domain_.dim, per_axis / 2, [&](const Point& index) {
      Point x = cut_cells_[k];
      for (int a = 0; a < domain_.dim; ++a) {
        const double shift = std::fmod(static_cast<double>(k + 1) * irrational[a], 1.0) - 0.5;
        x[a] += (index[a] + shift) / per_axis * lattice_.step()[a];
      }
      if (is_open(x)) points.push_back(x);
    });
    return points;
  }

  /// Each open point of a cut cell goes to the nearest grain, which moves to its points' centroid.
  void share_cut_cells() {
    struct Gift {
      std::size_t grain;
      double cells;
      Point moment;
    };
    const int per_axis = std::array{255, 15, 5}[domain_.dim - 1];
    const double part = std::pow(per_axis, -domain_.dim);
    const PointSearch search(domain_, positions_of(grains_), 2.3 * dx_);
    const auto gifts = parallel_collect<Gift>(cut_cells_.size(), [&](auto& all, std::size_t k) {
      std::vector<std::pair<Point, Gift>> near;
      search.for_each_near(cut_cells_[k], [&](std::size_t i, const Point& to) {
        near.push_back({cut_cells_[k] + to, {i, norm(to) < 0.01 * dx_ ? -1.0 : 0.0, {}}});
      });
      if (near.empty()) return;
      for (const Point& x : open_points(k, per_axis)) {
        auto& [at, gift] = *std::ranges::min_element(
            near, {}, [&](const auto& one) { return dot(one.first - x, one.first - x); });
        gift.cells += part;
        gift.moment = gift.moment + part * (x - at);
      }
      for (const auto& [at, gift] : near) {
        if (std::abs(gift.cells) > part / 2) all.push_back(gift);
      }
    });
    for (const Gift& gift : gifts) {
      Grain& grain = grains_[gift.grain];
      grain.volume += gift.cells * lattice_.cell_volume();
      grain.step = grain.step + lattice_.cell_volume() * gift.moment;
    }
    for (Grain& grain : std::span(grains_).first(moving_)) {
      for (int a = 0; a < domain_.dim && grain.volume > 0; ++a) {
        grain.x[a] += grain.freedom[a] * grain.step[a] / grain.volume;
      }
      grain.step = {};
    }
  }

  /// The index in shifts_ of a shift by whole periods.
  std::uint32_t shift_index(const Point& shift) const {
    double index = 0;
    for (int a = domain_.dim - 1; a >= 0; --a) {
      const double periods = domain_.periodic[a] ? shift[a] / domain_.box.size()[a] : 0;
      index = (2 * most_periods + 1) * index + most_periods +
              std::clamp<double>(std::round(periods), -most_periods, most_periods);
    }
    return static_cast<std::uint32_t>(index);
  }

  /// W is so flat at its edge that the lists may miss pairs there.
  bool has_strayed() const {
    return parallel_any(moving_, [&](std::size_t i) {
      return norm(grains_[i].x - grains_[i].listed_at) > 0.61 * dx_;
    });
  }

  void find_neighbors() {
    const PointSearch search(domain_, positions_of(grains_), (packing_support + 0.3) * dx_);
    links_.resize(moving_);
    parallel_for(moving_, [&](std::size_t i) {
      Grain& grain = grains_[i];
      grain.listed_at = grain.x;
      links_[i].all.clear();
      links_[i].sharing.clear();
      search.for_each_near(grain.x, [&](std::uint32_t j, const Point& to) {
        const Link link{j, shift_index(grain.x + to - grains_[j].x)};
        links_[i].all.push_back(link);
        if (j < moving_ && norm(to) < sharing_radius * dx_ &&
            grains_[j].seat.has_value() == grain.seat.has_value()) {
          links_[i].sharing.push_back(link);
        }
      });
    });
  }

  /// Σ V_j ∇W_ij, in units of 1/Δx.
  Point crowding(std::size_t i, std::span<const Row> rows) const {
    constexpr double pi = std::numbers::pi;
    const int dim = domain_.dim;
    Point sum{};
    for (const Link& link : links_[i].all) {
      const Point x_ij = rows[i].x - rows[link.grain].x - shifts_[link.shift];
      const double inside = 1 - norm(x_ij) * (1 / packing_support);
      const double s = (inside + std::abs(inside)) / 2;  // a maximum would branch
      sum = sum - rows[link.grain].volume * s * (dim == 1 ? s : s * s) * x_ij;
    }
    // −W′(r)/r at r = 0, for Wendland's C2 kernel
    const double scale = std::array{15.0 / 8, 35 / (4 * pi), 105 / (16 * pi)}[dim - 1];
    return scale / std::pow(shifting_h_ratio, dim + 2) * sum;
  }

  /// The volume that a grain gets from its neighbours, which lose as much.
  double gain(std::size_t i, std::span<const Row> rows) const {
    double sum = 0;
    for (const Link& link : links_[i].sharing) {
      const double r = norm(rows[i].x - rows[link.grain].x - shifts_[link.shift]);
      sum += (rows[link.grain].volume - rows[i].volume) * std::max(1 - r / sharing_radius, 0.0);
    }
    return std::array{0.5, 0.25, 0.12}[domain_.dim - 1] * sum;
  }

  /// A step of the heavy ball. The stiffest mode of Σ V ∇W has a rate of about 2/Δx².
  void relax(bool even_out, bool hold_first_layer) {
    const double cell = std::pow(dx_, domain_.dim);
    std::vector<Row> rows(grains_.size());
    parallel_for(rows.size(), [&](std::size_t i) {
      rows[i] = {1 / dx_ * (grains_[i].x - domain_.box.min), grains_[i].volume / cell};
    });
    parallel_for(moving_, [&](std::size_t i) {
      Grain& grain = grains_[i];
      if (even_out) grain.volume += gain(i, rows) * cell;
      Point step = 0.8 * grain.step - 0.7 * dx_ * crowding(i, rows);
      step = std::min(1.0, 0.2 * dx_ / std::max(norm(step), 1e-9 * dx_)) * step;
      for (int a = 0; a < 3; ++a) step[a] *= grain.freedom[a];
      Point x = grain.x + step;
      if (grain.from_wall < 1.6) x = on_first_layer(grain, x, hold_first_layer);
      if (grain.from_wall < 3 && !is_open(x)) x = grain.x;
      grain.step = hold_first_layer && norm(x - grain.x) > 0.2 * dx_ ? Point{} : x - grain.x;
      grain.x = x;
    });
  }

  /// A grain at the block's edge gets there along the axes that are free, unless the wall slopes so
  /// gently that its whole row would.
  Point on_first_layer(const Grain& grain, const Point& x, bool hold) const {
    const auto any_face = [](const Face&) { return true; };
    const Point lift = lifted(solids_, x, hold ? first_layer_below : 0.5, 0.5, any_face) - x;
    Point free = lift;
    for (int a = 0; a < 3; ++a) free[a] *= grain.freedom[a];
    if (dot(free, free) <= 0.55 * dot(lift, lift)) {
      const Point least = lifted(solids_, x, 0.3, 0.3, any_face) - x;
      for (int a = 0; a < 3; ++a) free[a] = least[a] * grain.freedom[a];
      const bool slides = dot(free, free) > 0.05 * dot(least, least);
      return x + (slides ? dot(least, least) / dot(free, free) * free : least);
    }
    return x + dot(lift, lift) / dot(free, free) * free;
  }

  const Region& block_;
  const Solids& solids_;
  const Domain& domain_;
  double dx_;
  Lattice lattice_;
  PointSearch misfits_, cutting_;  ///< the patches that the lattice does not fit: from far and near
  std::vector<Grain> grains_;
  std::size_t moving_ = 0;
  std::vector<Point> cut_cells_;
  std::vector<Links> links_;
  std::vector<Point> shifts_;  ///< by whole periods, in spacings
};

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
  if (!misfits.empty()) Packing(block, solids, misfits).fit(seats, place, exchange);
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
