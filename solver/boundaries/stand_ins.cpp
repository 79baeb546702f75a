#include "solver/boundaries/stand_ins.hpp"

#include "solver/boundaries/collect.hpp"
#include "solver/boundaries/dummies.hpp"

namespace sphi::solver {
namespace {

class StandInFinder {
 public:
  StandInFinder(const Solids& solids, const ThinWalls& thin, double reach)
      : solids_(solids),
        thin_(thin),
        patches_(solids.surface().patches()),
        dx_(solids.domain().spacing),
        reach_(reach),
        search_(solids.domain(), positions_of(patches_), reach + dx_),
        outlooks_(patches_.size()) {
    parallel_for(patches_.size(), [&](std::size_t k) {
      outlooks_[k] = thin.outlook(patches_[k].x + 0.01 * dx_ * patches_[k].normal);
    });
  }

  /// One for each of the sides that the place x is on.
  void add(const Point& x, double volume, const Outlook& sides, std::vector<StandIn>& all) const {
    for (auto side = sides.begin(); side != sides.end(); ++side) {
      const Outlook hidden(sides.begin(), side + 1);
      const auto add_for = [&](const Face& foot, Audience audience) {
        all.push_back({loose_dummy(solids_, {x, foot.x, volume, foot.wall}), std::move(audience)});
      };
      const auto first = nearest_across(x, *side, {});
      if (!first) continue;
      const Face foot = foot_near(first->face, x);
      if (norm(foot.x - x) >= reach_) continue;
      if (const auto second = nearest_across(x, *side, first->sides)) {
        add_for(foot, {hidden, first->sides, false});
        add_for(foot_near(second->face, x), {hidden, first->sides, true});
      } else {
        add_for(foot, {hidden});
      }
    }
  }

  /// The open part of the lattice's cell around x, at its centroid. A thin wall may cut it in two.
  void add_open_cell(const Lattice& lattice, const Point& x, std::vector<StandIn>& all) const {
    if (thin_.distance(x) > reach_ + dx_) return;
    const Domain& domain = solids_.domain();
    const std::vector<Face> faces = solids_.surface().faces_near(x);
    const bool cut = !faces.empty() && norm(faces[0].x - x) < 1.45 * dx_;
    const int reach = cut ? std::array{15, 7, 2}[domain.dim - 1] : 0;
    const Point step = 1.0 / (2 * reach + 1) * lattice.step();
    std::array<Point, 2> sum{};
    std::array<double, 2> count{};
    for_each_offset(domain.dim, reach, [&](const Point& k) {
      const Point offset{k[0] * step[0], k[1] * step[1], k[2] * step[2]};
      if (solids_.wall_at(domain.wrap(x + offset))) return;
      const int part = cut && faces[0].height(x + offset) < -0.5 * dx_ ? 1 : 0;
      sum[part] = sum[part] + offset;
      ++count[part];
    });
    for (int part = 0; part < 2; ++part) {
      const double share = count[part] / std::pow(2 * reach + 1, domain.dim);
      if (share < 0.02) continue;
      const Point centroid = x + 1 / count[part] * sum[part];
      add(centroid, share * lattice.cell_volume(), thin_.outlook(centroid), all);
    }
  }

 private:
  /// A patch, and its sides as from the place that is to be filled.
  struct Across {
    Face face;
    Outlook sides;
  };

  /// Newton's method for the point of a face whose normal passes through x.
  Face foot_on(Face face, const Point& x) const {
    for (int round = 0; round < 8; ++round) {
      const Point t = face.along(x);
      if (round > 0 && norm(t) < 1e-8 * dx_) break;
      const double curvature = norm(t) > 0 ? dot(t, face.curvature * t) / dot(t, t) : 0;
      const Face next = face.moved(1 / std::max(1 + face.height(x) * curvature, 0.3) * t);
      face = solids_.settled(next);
    }
    return face;
  }

  /// The nearest patch to x that is across a thin wall from this side, and from `also` if it has
  /// any.
  std::optional<Across> nearest_across(const Point& x, const Side& side,
                                       const Outlook& also) const {
    std::optional<std::size_t> nearest;
    Point way{};
    search_.for_each_near(x, [&](std::size_t k, const Point& to) {
      if (nearest && dot(to, to) >= dot(way, way)) return;
      const auto opposed = [&](const Side& other) { return side.opposes(other, to); };
      if (std::ranges::none_of(outlooks_[k], opposed)) return;
      if (!also.empty() && first_opposed(also, outlooks_[k], to) == outlooks_[k].size()) return;
      nearest = k;
      way = to;
    });
    if (!nearest) return std::nullopt;
    Across across{patches_[*nearest], outlooks_[*nearest]};
    across.face.x = x + way;
    for (Side& one : across.sides) one.to_face = one.to_face + way;
    return across;
  }

  /// The nearest point to x of the surface around a patch.
  Face foot_near(const Face& patch, const Point& x) const {
    std::vector<Face> faces{foot_on(patch, x)};
    for (const Face& other : solids_.surface().faces_near(patch.x)) {
      if (other.wall == patch.wall && dot(other.normal, patch.normal) > 0.999) continue;
      if (WallSurface::are_concave(patch, other) && faces.size() < 4) faces.push_back(other);
    }
    Face foot = faces[0];
    if (faces.size() > 1) {
      faces[0] = patch;
      foot.x = solids_.corner(x, faces).value_or(foot.x);
    }
    // A face that ends before the foot of x leaves the patch itself as the nearest point.
    if (norm(foot.x - patch.x) >= 2 * dx_ || norm(foot.x - x) <= 0.01 * dx_) return patch;
    const Point front = foot.x + 0.01 * dx_ * unit(foot.x - x);
    return solids_.wall_at(solids_.domain().wrap(front)) ? patch : foot;
  }

  const Solids& solids_;
  const ThinWalls& thin_;
  std::span<const Patch> patches_;
  double dx_, reach_;
  PointSearch search_;
  std::vector<Outlook> outlooks_;  ///< of the patches
};

}  // namespace

std::vector<StandIn> find_stand_ins(const Solids& solids, const ThinWalls& thin,
                                    std::span<const Dummy> dummies, double reach) {
  const StandInFinder finder(solids, thin, reach);
  auto all = parallel_collect<StandIn>(dummies.size(), [&](auto& found, std::size_t k) {
    finder.add(dummies[k].x, dummies[k].volume, thin.outlook(dummies[k]), found);
  });
  const Domain& domain = solids.domain();
  const Lattice lattice =
      Lattice(domain.box, domain.dim, domain.spacing).over(solids.window(reach));
  const auto open = parallel_collect<StandIn>(
      lattice.size(solids.walls()[0].place),
      [&](auto& found, std::size_t k) { finder.add_open_cell(lattice, lattice[k], found); });
  all.insert(all.end(), open.begin(), open.end());
  return all;
}

}  // namespace sphi::solver
