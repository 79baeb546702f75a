#include "solver/run/packing.hpp"

#include <numbers>

#include "solver/base/parallel.hpp"

namespace sphi::solver {
namespace {

// In spacings. Neither is a distance at which a lattice's points lie from a wall that it fits.
constexpr double sharing_radius = 1.8;
constexpr double first_layer_below = 0.83;

class Packing {
 public:
  Packing(WallBand& band, const Solids& solids)
      : solids_(solids),
        domain_(solids.domain()),
        dx_(domain_.spacing),
        grains_(band.grains),
        moving_(band.moving) {}

  void run() {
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
  }

 private:
  static constexpr int most_periods = 3;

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
      if (grain.from_wall < 3 && solids_.wall_at(domain_.wrap(x))) x = grain.x;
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

  const Solids& solids_;
  const Domain& domain_;
  double dx_;
  std::vector<Grain>& grains_;
  std::size_t moving_;
  std::vector<Links> links_;
  std::vector<Point> shifts_;  ///< by whole periods, in spacings
};

}  // namespace

void pack(WallBand& band, const Solids& solids) {
  if (band.moving > 0) Packing(band, solids).run();
}

Point lifted(const Solids& solids, Point x, double below, double height,
             const std::function<bool(const Face&)>& counts) {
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

}  // namespace sphi::solver
