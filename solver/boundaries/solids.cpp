#include "solver/boundaries/solids.hpp"

#include "solver/boundaries/dummies.hpp"

namespace sphi::solver {

Solids::Solids(const Settings& settings, std::vector<std::vector<Point>> file_points,
               std::vector<Motion::Table> motion_tables)
    : domain_(settings.domain_with_buffers()), walls_(settings.walls) {
  file_points.resize(walls_.size());
  motion_tables.resize(walls_.size());
  for (std::size_t k = 0; k < walls_.size(); ++k) {
    const Wall& wall = walls_[k];
    regions_.push_back(make_region(wall.shape, domain_, std::move(file_points[k])));
    motions_.push_back(wall.motion
                           ? std::make_shared<Motion>(wall, settings, std::move(motion_tables[k]))
                           : nullptr);
    poses_.push_back({.pivot = wall.pivot});
    const auto first_alike =
        std::ranges::find_if(walls_, [&](const Wall& other) { return move_alike(wall, other); });
    body_.push_back(wall.motion ? 1 + static_cast<std::size_t>(first_alike - walls_.begin()) : 0);
  }
}

Box Solids::window(double margin) const {
  Box window = domain_.box;
  for (int a = 0; a < domain_.dim; ++a) {
    if (domain_.periodic[a]) continue;
    window.min[a] -= margin;
    window.max[a] += margin;
  }
  return window;
}

std::optional<std::size_t> Solids::wall_at(const Point& x) const {
  for (std::size_t k = 0; k < walls_.size(); ++k) {
    if (holds(k, x)) return k;
  }
  return std::nullopt;
}

std::vector<Point> Solids::crossings(std::size_t wall, const Point& x, double reach) const {
  const Point start = at_start(wall, x);
  std::vector<Point> points = regions_[wall]->crossings(start, reach);
  if (!moves(wall)) return points;
  for (Point& out : points) out = x + poses_[wall].rotation * (out - start);
  return points;
}

Face Solids::settled(Face face) const {
  const Point below = face.x - 0.05 * domain_.spacing * face.normal;
  if (!holds(face.wall, below)) return face;
  for (const Point& out : crossings(face.wall, below, domain_.spacing)) {
    const bool same_face = dot(unit(out - below), face.normal) > 0.8;
    if (same_face) return {out, unit(out - below), face.curvature, face.wall};
  }
  return face;
}

/// By Newton's method, on the tangent planes.
std::optional<Point> Solids::corner(const Point& start, std::vector<Face> faces) const {
  const double margin = 1e-7 * domain_.spacing;
  std::optional<Point> x = nearest_above(start, faces);
  for (int round = 0; round < 6 && x; ++round) {
    for (Face& face : faces) {
      face = settled(face.moved(face.along(*x)));
      face.x = face.x + margin * face.normal;
    }
    const Point before = *x;
    x = nearest_above(start, faces);
    if (x && norm(*x - before) < 1e3 * margin) break;
  }
  return x;
}

struct Solids::Escape {
  Point start;
  double distance;  ///< of the nearest open point so far
  std::optional<Point> nearest;
  std::vector<Face> crossed;
};

/// Leaves the wall that holds x by each of its faces, and goes on where that ends in another wall.
/// The faces of boxes are square to each other, so leaving one does not undo leaving another.
void Solids::escape(const Point& x, Escape& search) const {
  if (norm(x - search.start) >= search.distance) return;
  const auto wall = wall_at(x);
  if (!wall) {
    if (!in_domain(x, domain_.spacing)) return;
    search.distance = norm(x - search.start);
    search.nearest = x;
    return;
  }
  std::vector<Face>& crossed = search.crossed;
  if (crossed.size() > static_cast<std::size_t>(domain_.dim)) return;
  for (const Point& out : crossings(*wall, x, search.distance)) {
    crossed.push_back({out, unit(out - x), {}, *wall});
    const bool square = std::ranges::all_of(
        crossed, [&](const Face& f) { return is_box(f.wall) && poses_[f.wall].angle == 0; });
    const bool tiny = norm(out - x) < 1e-4 * domain_.spacing;
    const auto next = square || tiny || crossed.size() == 1 ? out : corner(search.start, crossed);
    if (next) escape(*next, search);
    crossed.pop_back();
  }
}

std::optional<Point> Solids::nearest_open_point(const Point& x, double reach) const {
  Escape search{x, reach, {}, {}};
  escape(x, search);
  return search.nearest;
}

const WallSurface& Solids::surface() const {
  if (!surface_) surface_ = std::make_shared<WallSurface>(*this);
  return *surface_;
}

std::vector<Dummy> Solids::dummies(double reach) const { return fill_walls(*this, reach); }

}  // namespace sphi::solver
