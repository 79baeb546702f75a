#include "solver/run/wall_band.hpp"

#include "solver/boundaries/collect.hpp"
#include "solver/space/bounds.hpp"

namespace sphi::solver {
namespace {

/// In spacings. A lattice has no points at this distance from a wall that it fits.
constexpr double moving_band = 5.3;

class BandFinder {
 public:
  BandFinder(const Region& block, const Solids& solids, const std::vector<Point>& misfits)
      : block_(block),
        solids_(solids),
        domain_(solids.domain()),
        dx_(domain_.spacing),
        lattice_(block.fluid_lattice()),
        misfits_(domain_, misfits, (moving_band + packing_support + 0.3) * dx_),
        cutting_(domain_, misfits, 1.5 * dx_) {}

  WallBand find(const std::vector<Seat>& seats, std::uint64_t first_seat, const std::string& place,
                const Exchange& exchange) && {
    find_grains(seats, first_seat, place, exchange);
    if (moving_ > 0) share_cut_cells();
    return {std::move(grains_), moving_};
  }

 private:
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

  const Region& block_;
  const Solids& solids_;
  const Domain& domain_;
  double dx_;
  Lattice lattice_;
  PointSearch misfits_, cutting_;  ///< the patches that the lattice does not fit: from far and near
  std::vector<Grain> grains_;
  std::size_t moving_ = 0;
  std::vector<Point> cut_cells_;
};

}  // namespace

WallBand find_wall_band(const Region& block, const Solids& solids,
                        const std::vector<Point>& misfits, const std::vector<Seat>& seats,
                        std::uint64_t first_seat, const std::string& place,
                        const Exchange& exchange) {
  return BandFinder(block, solids, misfits).find(seats, first_seat, place, exchange);
}

}  // namespace sphi::solver
