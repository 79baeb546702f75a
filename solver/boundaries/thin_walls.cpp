#include "solver/boundaries/thin_walls.hpp"

#include <fmt/ranges.h>

#include <sphi/error.hpp>

#include "solver/boundaries/collect.hpp"
#include "solver/boundaries/dummies.hpp"

namespace sphi::solver {
namespace {

/// In spacings. It leaves room for the facets of a wall that is meant to be one spacing thick.
constexpr double least_thickness = 0.9;

}  // namespace

ThinWalls::ThinWalls(const Solids& solids, double reach, double sight)
    : solids_(solids),
      dx_(solids.domain().spacing),
      faces_(find_faces(reach, sight)),
      // The lists hold pairs up to a quarter further apart than the reach.
      search_(solids.domain(), positions_of(faces_), std::max(1.25 * reach, sight) + 1.1 * dx_) {
  parallel_for(faces_.size(), [&](std::size_t k) {
    ThinFace& face = faces_[k];
    face.free_ways = free_ways(face);
    search_.for_each_near(face.x, [&](std::size_t other, const Point& to) {
      const bool turned = std::abs(dot(face.normal, faces_[other].normal)) < 0.99;
      face.at_bend = face.at_bend || (turned && norm(to) < 1.5 * face.thickness + 3.1 * dx_);
    });
  });
  parallel_for(faces_.size(), [&](std::size_t k) { require_thickness(faces_[k]); });
}

bool ThinWalls::is_solid(const Point& x) const {
  return solids_.wall_at(solids_.domain().wrap(x)).has_value();
}

/// The way through the wall, if that is at most `most` and ends in a face that looks the other way.
std::optional<double> ThinWalls::thickness_under(const Face& face, double most) const {
  const auto at = [&](double depth) { return face.x - depth * face.normal; };
  const double stride = 0.47 * dx_;
  double depth = 0;
  while (is_solid(at(depth + stride))) {
    depth += stride;
    if (depth > most) return std::nullopt;
  }
  for (int halvings = 1; halvings <= 12; ++halvings) {
    const double step = std::ldexp(stride, -halvings);
    if (is_solid(at(depth + step))) depth += step;
  }
  // The fluid flows round a small round body, and its columns fill it.
  if (depth == 0 || depth > most || focal_depth(face) < 0.75 * depth) return std::nullopt;
  const std::size_t wall = solids_.wall_at(solids_.domain().wrap(at(depth))).value_or(face.wall);
  const auto back = solids_.region(wall).nearest(at(depth), dx_);
  const double out = solids_.walls()[wall].solid_outside ? -1 : 1;
  if (!back || out * dot(back->normal, face.normal) > -0.6) return std::nullopt;
  return depth;
}

/// Up to twice the reach, the dummies of the far face are within reach of the fluid.
std::vector<ThinWalls::ThinFace> ThinWalls::find_faces(double reach, double sight) const {
  const auto patches = solids_.surface().patches();
  return parallel_collect<ThinFace>(patches.size(), [&](auto& faces, std::size_t k) {
    const Face& face = patches[k];
    const auto thickness = thickness_under(face, std::max(2 * reach, sight) - 0.01 * dx_);
    if (!thickness) return;
    const Face back{face.x - *thickness * face.normal, -1 * face.normal, {}, face.wall};
    if (solids_.domain().holds(back.x, 0.99 * dx_)) {
      faces.push_back({face, *thickness});
    } else if (*thickness < reach - 0.01 * dx_) {  // no patch is that far outside the domain
      faces.insert(faces.end(), {{face, *thickness}, {back, *thickness}});
    }
  });
}

/// Goes along both faces at once, until the wall between them ends or something is in the way.
std::vector<Point> ThinWalls::free_ways(const ThinFace& face) const {
  const int dim = solids_.domain().dim;
  const auto across = tangents(face.normal, dim);
  const double clear = face.thickness / 2 + 0.3 * dx_;
  std::vector<Point> ways;
  for_each_offset(dim - 1, 1, [&](const Point& k) {
    if (norm(k) == 0) return;
    const Point way = unit(k[0] * across[0] + k[1] * across[1]);
    for (int n = 1; 0.47 * n * dx_ < face.thickness + 1.7 * dx_; ++n) {
      const Face there = face.moved(0.47 * n * dx_ * way);
      const Point middle = there.x - face.thickness / 2 * there.normal;
      if (is_solid(middle + clear * there.normal) || is_solid(middle - clear * there.normal))
        return;
      if (!is_solid(middle)) return ways.push_back(way);
    }
  });
  return ways;
}

/// A particle that gets past the middle of a wall is on its other side. Only a wall that tapers to
/// a free edge may be thinner, since the fluid can pass there anyway.
void ThinWalls::require_thickness(const ThinFace& face) const {
  if (face.thickness >= least_thickness * dx_) return;
  const Point back = face.x - face.thickness * face.normal;
  const auto taper = solids_.region(face.wall).nearest(back, dx_);
  const double slope = taper ? norm(cross(taper->normal, face.normal)) : 0;
  if (slope > 0.03) {
    // The two faces would meet about here, if they are flat.
    const double out = solids_.walls()[face.wall].solid_outside ? -1 : 1;
    const Point way = unit(out * face.along(face.x + taper->normal));
    const Point beyond = face.x + (1.5 * face.thickness / slope + dx_) * way;
    bool goes_on = false;
    search_.for_each_near(beyond, [&](std::size_t, const Point& to) {
      goes_on = goes_on || (dot(to, way) > 0 && norm(to) < 1.5 * dx_);
    });
    if (!goes_on) return;
  }
  throw InputError(fmt::format(
      "{}: is only {:.3g} thick at ({:g}), less than domain.spacing = {:g}, so fluid would pass "
      "through it; thicken it or lower the spacing",
      solids_.walls()[face.wall].place, face.thickness,
      fmt::join(std::span(face.x).first(solids_.domain().dim), ", "), dx_));
}

/// The side that x is on, if the wall stands between x and what is behind the face. It goes on into
/// a floor, and round a bend, but ends at a free edge.
std::optional<Side> ThinWalls::side_of(const ThinFace& face, const Point& x, const Point& to_face,
                                       bool nearest) const {
  const double height = -dot(to_face, face.normal);
  const Point aside = -1 * to_face - height * face.normal;
  const bool straight_ahead = norm(aside) < 0.93 * dx_;
  if (height < -face.thickness / 2 || !(straight_ahead || nearest)) return std::nullopt;
  if ((straight_ahead && face.free_ways.empty()) ||
      is_solid(x - (height + face.thickness / 2) * face.normal)) {
    return Side{to_face, face.normal};
  }
  const auto leads_to_x = [&](const Point& way) { return dot(way, aside) > 0.6 * norm(aside); };
  if (!nearest || !face.at_bend || std::ranges::any_of(face.free_ways, leads_to_x))
    return std::nullopt;
  // The normal turns with the bend. Beyond the point of a sharp fold, the sides of its two outer
  // faces would else be opposed, with no wall between them.
  return Side{to_face, straight_ahead ? face.normal : unit(face.normal - unit(to_face))};
}

Outlook ThinWalls::outlook(const Point& x) const {
  using Near = std::tuple<double, std::size_t, Point>;
  Near nearest{Box::far, 0, {}};
  std::vector<Near> near;
  search_.for_each_near(x, [&](std::size_t k, const Point& to) {
    const double height = -dot(to, faces_[k].normal);
    if (height < -faces_[k].thickness / 2) return;
    const Near one{dot(to, to), k, to};
    nearest = std::min(nearest, one);
    if (dot(to, to) - height * height < dx_ * dx_) near.push_back(one);
  });
  if (std::get<0>(nearest) == Box::far) return {};
  near.push_back(nearest);
  std::ranges::sort(near);
  Outlook sides;
  for (const auto& [square, k, to] : near) {
    const ThinFace& face = faces_[k];
    const auto has_face = [&, to_face = to](const Side& known) {
      return dot(known.normal, face.normal) > 0.7 &&
             std::abs(dot(known.to_face - to_face, known.normal)) < 1.4 * dx_;
    };
    if (std::ranges::any_of(sides, has_face)) continue;
    if (const auto side = side_of(face, x, to, k == std::get<1>(nearest)))
      sides.insert(sides.begin(), *side);
  }
  return sides;
}

Outlook ThinWalls::outlook(const Dummy& dummy) const {
  const Point front = dummy.surface + 0.01 * dx_ * dummy.normal();
  Outlook sides = outlook(front);
  for (Side& side : sides) side.to_face = side.to_face + (front - dummy.x);
  return sides;
}

}  // namespace sphi::solver
