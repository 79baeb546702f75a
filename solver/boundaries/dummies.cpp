#include "solver/boundaries/dummies.hpp"

#include <sphi/error.hpp>

#include "solver/boundaries/collect.hpp"

namespace sphi::solver {
namespace {

/// The sum and the product of a face's two principal curvatures.
std::pair<double, double> curvature_invariants(const Face& face) {
  double trace = 0;
  double squares = 0;
  for (int a = 0; a < 3; ++a) {
    trace += face.curvature.row[a][a];
    squares += dot(face.curvature.row[a], face.curvature.row[a]);
  }
  return {trace, (trace * trace - squares) / 2};
}

/// The pairs of faces near x that meet in a concave corner, each moved to x.
std::vector<std::pair<Face, Face>> concave_corners(std::span<const Face> faces, const Point& x) {
  std::vector<std::pair<Face, Face>> corners;
  for (std::size_t f = 0; f < faces.size(); ++f) {
    for (const Face& other : faces.first(f)) {
      if (!WallSurface::are_concave(faces[f], other)) continue;
      corners.emplace_back(faces[f].moved(faces[f].along(x)), other.moved(other.along(x)));
    }
  }
  return corners;
}

/// The projection on n and on some more directions, of which it skips those that add little.
Tensor projection_on(const Point& n, std::span<const Point> more) {
  Tensor part = Tensor::outer(n, n);
  for (int added = 0; added < 2 && !more.empty(); ++added) {
    const auto rest = [&](const Point& v) { return v - part * v; };
    const Point most =
        rest(std::ranges::max(more, {}, [&](const Point& v) { return norm(rest(v)); }));
    if (norm(most) > 0.15) part = part + Tensor::outer(unit(most), unit(most));
  }
  return part;
}

/// ∇n along the edge in which two faces meet, for a direction n = α n_a + β n_b between them.
Tensor edge_curvature(const Face& a, const Face& b, const Point& n) {
  const Point edge = cross(a.normal, b.normal);
  const double size = dot(edge, edge);
  if (size < 1e-4) return {};
  const double alpha = std::clamp(dot(cross(n, b.normal), edge) / size, 0.0, 2.0);
  const double beta = std::clamp(dot(cross(a.normal, n), edge) / size, 0.0, 2.0);
  const Point t = unit(edge);
  return dot(t, (alpha * a.curvature + beta * b.curvature) * t) * Tensor::outer(t, t);
}

class WallFiller {
 public:
  WallFiller(const Solids& solids, double reach)
      : solids_(solids),
        surface_(solids.surface()),
        domain_(solids.domain()),
        dx_(domain_.spacing),
        reach_(reach),
        depth_(std::ceil(reach / dx_ - 0.5 - 1e-9) * dx_),
        corners_(domain_, corner_patches(), reach + 2 * dx_) {}

  std::vector<Dummy> fill(std::size_t wall) const {
    if (!surface_.has_columns(wall)) return lattice_dummies(wall);
    const auto patches = surface_.patches();
    auto dummies = parallel_collect<Dummy>(patches.size(), [&](auto& found, std::size_t k) {
      if (patches[k].wall == wall) add_column(patches[k], found);
    });
    if (corner_count_ == 0) return dummies;
    const Lattice lattice = lattice_of(wall);
    const auto wedges = parallel_collect<Dummy>(
        lattice.size(solids_.walls()[wall].place),
        [&](auto& found, std::size_t k) { add_wedge_cell(wall, lattice, lattice[k], found); });
    dummies.insert(dummies.end(), wedges.begin(), wedges.end());
    return dummies;
  }

 private:
  Lattice lattice_of(std::size_t wall) const {
    const bool anywhere = solids_.walls()[wall].solid_outside || surface_.has_columns(wall);
    return solids_.region(wall).lattice(solids_.window(reach_), anywhere);
  }

  /// The wall whose dummies fill the place x. A lattice goes before columns, which can be cut.
  std::optional<std::size_t> filler_at(const Point& x) const {
    std::optional<std::size_t> first;
    for (std::size_t wall = 0; wall < solids_.walls().size(); ++wall) {
      if (!solids_.holds(wall, domain_.wrap(x))) continue;
      if (!surface_.has_columns(wall)) return wall;
      if (!first) first = wall;
    }
    return first;
  }

  std::vector<Point> corner_patches() {
    const auto patches = surface_.patches();
    auto found = parallel_collect<Point>(patches.size(), [&](auto& places, std::size_t k) {
      const Point& x = patches[k].x;
      if (!surface_.has_columns(patches[k].wall)) return;
      if (!concave_corners(surface_.faces_near(x), x).empty()) places.push_back(x);
    });
    corner_count_ = found.size();
    return found;
  }

  std::vector<Dummy> lattice_dummies(std::size_t wall) const {
    const std::span<const Point> given = solids_.region(wall).points();
    const Lattice lattice = lattice_of(wall);
    const double volume = given.empty() ? lattice.cell_volume() : std::pow(dx_, domain_.dim);
    return parallel_collect<Dummy>(
        given.empty() ? lattice.size(solids_.walls()[wall].place) : given.size(),
        [&](auto& found, std::size_t k) {
          const Point x = given.empty() ? lattice[k] : given[k];
          if (filler_at(x) != wall) return;
          const auto nearest = solids_.nearest_open_point(x, reach_);
          if (!nearest) return;
          const auto surfaces = given.empty() ? equally_near(x, *nearest) : std::vector{*nearest};
          const double share = volume / static_cast<double>(surfaces.size());
          for (const Point& surface : surfaces) {
            found.push_back(
                loose_dummy(solids_, {x, surface, share, solids_.wall_at(x).value_or(wall)}));
          }
        });
  }

  /// A cell on the diagonal of a box's convex corner is shared among the faces that meet there.
  /// Given to one of them, it would be a source of the fluid that flows round the corner.
  std::vector<Point> equally_near(const Point& x, const Point& nearest) const {
    std::vector<Point> surfaces{nearest};
    const double depth = norm(nearest - x);
    for (int a = 0; a < domain_.dim; ++a) {
      if (std::abs(nearest[a] - x[a]) > 1e-3 * depth) continue;
      for (const double sign : {-1, 1}) {
        Point probe = x;
        probe[a] += sign * (depth + 0.3 * dx_);
        if (solids_.wall_at(domain_.wrap(probe))) continue;
        probe[a] = x[a] + sign * std::max(depth - 0.3 * dx_, 0.5 * depth);
        const auto other = solids_.nearest_open_point(probe, dx_);
        if (other && sign * unit(*other - x)[a] > 0.999) surfaces.push_back(*other);
      }
    }
    return surfaces;
  }

  /// The depth at which another face becomes the nearer. A ball that touches the patch from below
  /// shrinks until it holds no open point (Ma, Bae and Choi 2012).
  double medial_depth(const Patch& patch) const {
    // The curvature and the mean normal of a mesh stand for its blunt edges, which must not count
    // twice. So a point that the ball's centre sees within 25° of a curved patch is part of it.
    const auto [sum, product] = curvature_invariants(patch);
    const bool curved = (sum * sum - 2 * product) * dx_ * dx_ > 1e-6;
    double radius = std::min(depth_, focal_depth(patch));
    for (int round = 0; round < 20; ++round) {
      const Point center = patch.x - radius * patch.normal;
      const auto open = solids_.nearest_open_point(center, radius * (curved ? 0.96 : 0.999));
      if (!open || patch.height(*open) > -1e-6 * dx_) break;
      if (curved && dot(*open - center, patch.normal) > 0.9 * norm(*open - center)) break;
      radius = dot(*open - patch.x, *open - patch.x) / (-2 * patch.height(*open));
    }
    return radius;
  }

  /// The depth, up to `limit`, at which a column runs into a wall that a lattice fills.
  double depth_to_lattice(const Patch& patch, double limit) const {
    const auto blocked = [&](double depth) {
      const auto wall = filler_at(patch.x - depth * patch.normal);
      return wall && !surface_.has_columns(*wall);
    };
    if (solids_.walls().size() == 1) return limit;
    double clear = 0;
    while (clear < limit && !blocked(std::min(clear + dx_ / 2, limit))) clear += dx_ / 2;
    if (clear >= limit) return limit;
    for (int halvings = 2; halvings < 12; ++halvings) {
      const double step = std::ldexp(dx_, -halvings);
      if (!blocked(clear + step)) clear += step;
    }
    return std::min(clear, limit);
  }

  /// The last cell ends where the column does. A sliver joins the cell above it.
  void add_column(const Patch& patch, std::vector<Dummy>& dummies) const {
    const double end = depth_to_lattice(patch, medial_depth(patch));
    const int cells = std::max(1, static_cast<int>(std::ceil(end / dx_ - 0.26)));
    for (int k = 0; k < cells && end > 0.01 * dx_; ++k) {
      dummies.push_back(column_dummy(patch, k * dx_, std::min((k + 1) * dx_, end)));
    }
    if (end > cells * dx_) dummies.back().volume += column_dummy(patch, cells * dx_, end).volume;
  }

  /// The part of the lattice's cell around x that lies behind a concave corner, at its centroid.
  void add_wedge_cell(std::size_t wall, const Lattice& lattice, const Point& x,
                      std::vector<Dummy>& dummies) const {
    if (corners_.distance(x) > reach_ + 1.5 * dx_) return;
    const auto open = solids_.nearest_open_point(x, reach_ + dx_);
    if (!open) return;
    const auto corners = concave_corners(surface_.faces_near(*open), *open);
    if (corners.empty()) return;
    const int reach = domain_.dim == 3 ? 2 : 4;
    const Point step = 1.0 / (2 * reach + 1) * lattice.step();
    Point sum{};
    double inside = 0;
    for_each_offset(domain_.dim, reach, [&](const Point& k) {
      const Point offset{k[0] * step[0], k[1] * step[1], k[2] * step[2]};
      const auto behind = [&](const auto& pair) {
        return is_behind_corner(x + offset, pair.first, pair.second);
      };
      if (std::ranges::none_of(corners, behind) || filler_at(x + offset) != wall) return;
      sum = sum + offset;
      ++inside;
    });
    const double share = inside / std::pow(2 * reach + 1, domain_.dim);
    if (share < 0.03) return;
    const Point centroid = x + 1 / inside * sum;
    const auto surface = solids_.nearest_open_point(centroid, reach_);
    if (!surface || *surface == centroid) return;
    dummies.push_back(
        loose_dummy(solids_, {centroid, *surface, share * lattice.cell_volume(), wall}));
  }

  const Solids& solids_;
  const WallSurface& surface_;
  const Domain& domain_;
  double dx_, reach_;
  double depth_;  ///< of the layers whose middles are within reach
  std::size_t corner_count_ = 0;
  PointSearch corners_;  ///< the patches of columns that are at a concave corner
};

}  // namespace

/// Its volume is area · height · det(I − depth ∇n).
Dummy column_dummy(const Patch& patch, double top, double bottom) {
  const double depth = (top + bottom) / 2;
  const auto [sum, product] = curvature_invariants(patch);
  return {patch.x - depth * patch.normal,
          patch.x,
          patch.area * (bottom - top) * (1 - depth * sum + depth * depth * product),
          patch.wall,
          patch.curvature,
          Tensor::outer(patch.normal, patch.normal)};
}

double focal_depth(const Face& face) {
  const auto [sum, product] = curvature_invariants(face);
  const double greatest = sum / 2 + std::sqrt(std::max(sum * sum / 4 - product, 0.0));
  return greatest > 0 ? 1 / greatest : Box::far;
}

Dummy loose_dummy(const Solids& solids, Dummy dummy) {
  const Point n = dummy.normal();
  const double dx = solids.domain().spacing;
  const auto touches = [&](const Face& face) {
    return std::abs(face.height(dummy.surface)) < 0.1 * dx;
  };
  const std::vector<Face> faces = solids.surface().faces_near(dummy.surface);
  dummy.normal_part = Tensor::outer(n, n);
  for (const Face& near : faces) {
    const Face face = near.moved(near.along(dummy.surface));
    if (!touches(face) || dot(face.normal, n) < 0.9995) continue;
    // ∇n of the nearest patch, turned into the plane across n: P ∇n P.
    const Tensor P = Tensor::identity(solids.domain().dim) - dummy.normal_part;
    for (int a = 0; a < 3; ++a) dummy.curvature.row[a] = P * (face.curvature * P.row[a]);
    return dummy;
  }
  // A corner is sharp if the fluid's angle in it is below 105°.
  std::vector<Point> normals;
  for (const auto& [a, b] : concave_corners(faces, dummy.surface)) {
    if (!touches(a) || !touches(b)) continue;
    dummy.curvature = edge_curvature(a, b, n);
    if (dot(a.normal, b.normal) > 0.26) continue;
    normals.insert(normals.end(), {a.normal, b.normal});
  }
  dummy.normal_part = projection_on(n, normals);
  return dummy;
}

std::vector<Dummy> fill_walls(const Solids& solids, double reach) {
  const WallFiller filler(solids, reach);
  std::vector<Dummy> all;
  for (std::size_t wall = 0; wall < solids.walls().size(); ++wall) {
    const std::vector<Dummy> own = filler.fill(wall);
    double volume = 0;
    for (const Dummy& dummy : own) volume += dummy.volume;
    if (volume < 0.5 * std::pow(solids.domain().spacing, solids.domain().dim)) {
      throw InputError(solids.walls()[wall].place +
                       ": gets no particle: it is thinner than domain.spacing, lies in an earlier "
                       "wall, or has no face in the domain");
    }
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

}  // namespace sphi::solver
