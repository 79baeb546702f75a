#include "solver/shapes/polygon.hpp"

#include "solver/shapes/algebra.hpp"
#include "solver/shapes/box_tree.hpp"

namespace sphi::solver {

PolygonRegion::PolygonRegion(Polygon polygon, const Domain& domain) : Region(domain) {
  std::vector<Point>& vertices = polygon.vertices;
  double area = 0;
  for (std::size_t k = 1; k + 1 < vertices.size(); ++k) {
    area += cross(vertices[k] - vertices[0], vertices[k + 1] - vertices[0])[2];
  }
  if (area < 0) std::reverse(vertices.begin() + 1, vertices.end());
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    const Point& to = vertices[(k + 1) % vertices.size()];
    sides_.push_back({vertices[k], to, norm(to - vertices[k]), false});
    bounds_.include(to);
  }
  for (std::size_t k = 0; k < sides_.size(); ++k) {
    const OutlineLink& last = sides_[before(k)];
    const double cosine = dot(last.normal(), sides_[k].normal());
    const bool are_long = std::min(last.length, sides_[k].length) > 4.1 * domain.spacing;
    sides_[k].after_corner = cosine < (are_long ? 1 - 1e-9 : sharp_edge_cosine);
  }
}

/// Counts the sides above x. A point on a periodic edge belongs to the image on its upper side.
bool PolygonRegion::contains(const Point& x) const {
  if (distance_to(bounds_, x) > 0) return false;
  bool inside = false;
  for (const OutlineLink& side : sides_) {
    if ((side.from[0] <= x[0]) == (side.to[0] <= x[0])) continue;
    const Point along = side.to - side.from;
    if (x[1] - side.from[1] < (x[0] - side.from[0]) * along[1] / along[0]) inside = !inside;
  }
  return inside;
}

/// The points at which the distance along the outline is least, and the corners.
std::vector<Foot> PolygonRegion::feet(const Point& x, double reach) const {
  std::vector<Foot> all;
  for (std::size_t k = 0; k < sides_.size(); ++k) {
    const OutlineLink& side = sides_[k];
    const Point foot = nearest_on_segment(side.from, side.to, x);
    if (foot == side.to || norm(x - foot) > reach) continue;
    const OutlineLink& last = sides_[before(k)];
    if (foot != side.from) {
      all.push_back({foot, side.normal()});
    } else if (side.after_corner || nearest_on_segment(last.from, last.to, x) == last.to) {
      all.push_back({foot, unit(last.normal() + side.normal())});
    }
  }
  return all;
}

/// The bends nearby, each spread over the sides that meet in it, and averaged over ± Δx.
double PolygonRegion::curvature_at(const OutlineArc& arc) const {
  const auto bend = [&](std::size_t k) {
    const OutlineLink& last = sides_[before(k)];
    const double angle = std::asin(cross(last.normal(), sides_[k].normal())[2]);
    return sides_[k].after_corner ? 0 : 2 * angle / (last.length + sides_[k].length);
  };
  const double reach = domain().spacing;
  double sum = 0;
  double covered = 0;
  const auto add = [&](std::size_t k, double start) {  // the side starts this far after the arc
    const double half = sides_[k].length / 2;
    for (const auto& [vertex, low] : {std::pair{k, start}, std::pair{after(k), start + half}}) {
      const double overlap = std::max(std::min(low + half, reach) - std::max(low, -reach), 0.0);
      sum += overlap * bend(vertex);
      covered += overlap;
    }
  };
  const double own_start = -norm(arc.middle - sides_[arc.link].from);
  add(arc.link, own_start);
  double start = own_start;
  for (std::size_t k = arc.link; start > -reach && !sides_[k].after_corner; k = before(k)) {
    start -= sides_[before(k)].length;
    add(before(k), start);
  }
  start = own_start + sides_[arc.link].length;
  for (std::size_t k = after(arc.link); start < reach && !sides_[k].after_corner; k = after(k)) {
    add(k, start);
    start += sides_[k].length;
  }
  return sum / covered;
}

/// The mean over the arc, so that sides shorter than Δx act as the curve that they stand for.
Point PolygonRegion::normal_of(const OutlineArc& arc) const {
  const double behind = norm(arc.middle - sides_[arc.link].from);
  const double half = arc.length / 2;
  const double ahead = sides_[arc.link].length - behind;
  Point sum = (std::min(behind, half) + std::min(ahead, half)) * sides_[arc.link].normal();
  const auto take = [&](std::size_t k, double& left) {
    sum = sum + std::min(left, sides_[k].length) * sides_[k].normal();
    left -= sides_[k].length;
  };
  double left = half - behind;
  for (std::size_t k = arc.link; left > 0 && !sides_[k].after_corner; k = before(k)) {
    take(before(k), left);
  }
  left = half - ahead;
  for (std::size_t k = after(arc.link); left > 0 && !sides_[k].after_corner; k = after(k)) {
    take(k, left);
  }
  return unit(sum);
}

std::vector<SurfaceSample> PolygonRegion::surface(const Box& window) const {
  std::vector<SurfaceSample> samples;
  for (const OutlineArc& arc : equal_arcs(sides_, window, domain().spacing)) {
    const Point n = normal_of(arc);
    const Point t{-n[1], n[0], 0};
    samples.push_back({arc.middle, n, curvature_at(arc) * Tensor::outer(t, t), arc.length});
  }
  return samples;
}

}  // namespace sphi::solver
