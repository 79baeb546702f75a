#include "solver/shapes/implicit.hpp"

#include "solver/base/parallel.hpp"
#include "solver/shapes/algebra.hpp"
#include "solver/shapes/contour.hpp"
#include "solver/shapes/sampler.hpp"

namespace sphi::solver {
namespace {

/// Whether the turn of the normal from a to b is what their curvature explains.
bool are_on_one_face(const SurfaceSample& a, const SurfaceSample& b) {
  const Point expected = 0.5 * ((a.curvature + b.curvature) * (b.x - a.x));
  return norm(b.normal - a.normal - expected) < 0.02 + 0.5 * norm(expected);
}

/// The point nearest to x on the tangent planes of two or three points.
Point on_tangent_planes(const std::vector<SurfaceSample>& faces, const Point& x) {
  Tensor normals;
  Point heights{};
  for (std::size_t k = 0; k < faces.size(); ++k) {
    normals.row[k] = faces[k].normal;
    heights[k] = dot(faces[k].x - x, faces[k].normal);
  }
  if (faces.size() == 2) normals.row[2] = cross(normals.row[0], normals.row[1]);
  return x + solve_linear(normals, heights);
}

/// The same, but allowing for the bend of an edge: with x − point = λ₀ n₀ + λ₁ n₁ + s t, the step
/// along its tangent t is s/(1 + Σ λ t·∇n·t).
Point newton_step_to_edge(const std::vector<SurfaceSample>& faces, const Point& x) {
  if (faces.size() != 2) return on_tangent_planes(faces, x);
  const Point start = on_tangent_planes(faces, 0.5 * (faces[0].x + faces[1].x));
  const Point t = unit(cross(faces[0].normal, faces[1].normal));
  double stiffness = 1;
  for (int k = 0; k < 2; ++k) {
    const Point dual = cross(faces[1 - k].normal, t);
    stiffness += dot(x - start, dual) / dot(faces[k].normal, dual) * dot(t, faces[k].curvature * t);
  }
  return start + dot(x - start, t) / std::max(stiffness, 0.2) * t;
}

}  // namespace

SurfaceSample ImplicitRegion::between(Point inside, Point outside) const {
  const Point outward = unit(outside - inside);
  const double precision = 1e-12 * domain().spacing;
  const int halvings = static_cast<int>(std::log2(norm(outside - inside) / precision)) + 1;
  for (int k = 0; k < halvings; ++k) {
    const Point middle = 0.5 * (inside + outside);
    (contains(middle) ? inside : outside) = middle;
  }
  const Jet jet = level(inside - overshoot() * outward, outside + overshoot() * outward);
  const double slope = std::copysign(norm(jet.gradient), dot(jet.gradient, outward));
  const Point normal = 1 / slope * jet.gradient;
  // ∇n = P H P/|∇f|
  const Tensor curvature = 1 / slope * tangential_part(jet.hessian, normal);
  if (!std::isfinite(norm(curvature * Point{1, 1, 1}))) return {inside, outward};
  return {inside, normal, curvature};
}

std::optional<SurfaceSample> ImplicitRegion::along(const Point& x, const Point& normal,
                                                   double range) const {
  // A short range first, in case another face is near.
  for (const double share : {1.0 / 256, 1.0 / 8, 1.0}) {
    const Point step = (share * range + overshoot()) * normal;
    if (contains(x - step) && !contains(x + step)) return between(x - step, x + step);
  }
  return std::nullopt;
}

std::optional<Foot> ImplicitRegion::meeting_point(std::vector<SurfaceSample> faces, const Point& x,
                                                  double range) const {
  Point meeting = newton_step_to_edge(faces, x);
  for (int round = 0; round < 12; ++round) {
    const Point edge = faces.size() == 2 ? unit(cross(faces[0].normal, faces[1].normal)) : Point{};
    bool moved = false;
    for (SurfaceSample& face : faces) {
      const Point offset = face.x - meeting;
      if (!(norm(offset) <= range)) return std::nullopt;
      if (norm(offset) < 1000 * overshoot()) continue;
      // A curved edge leaves its tangent, so stay the further from it the further this moves.
      const double slide = dot(offset, edge);
      const Point inward = offset - slide * edge;
      const double gap = std::max(0.1 * norm(inward), 0.3 * std::abs(slide));
      if (norm(inward) == 0) continue;
      const auto closer = along(meeting + gap * unit(inward), face.normal, 2 * gap);
      if (!closer || !are_on_one_face(face, *closer)) continue;
      face = *closer;
      moved = true;
    }
    if (!moved) break;
    meeting = newton_step_to_edge(faces, x);
  }
  // The direction that leaves all the faces equally fast.
  for (SurfaceSample& face : faces) face.x = face.normal;
  const Point normal = unit(on_tangent_planes(faces, {}));
  const Point step = std::max(1e-3 * domain().spacing, 4 * overshoot()) * normal;
  if (!std::isfinite(norm(meeting + step))) return std::nullopt;
  if (!contains(meeting - step) || contains(meeting + step)) return std::nullopt;
  return Foot{meeting, normal};
}

/// Newton's method: at the height d above the surface, (I + d ∇n) step = P (x − point). Returns
/// false if the face ends first.
bool ImplicitRegion::slide_to_foot(SurfaceSample& point, const Point& x) const {
  double longest = domain().spacing;
  for (int round = 0; round < 30 && longest > domain().spacing / 10; ++round) {
    const double height = dot(x - point.x, point.normal);
    const Point aside = x - point.x - height * point.normal;
    if (norm(aside) < overshoot() / 2) return true;
    Point step = solve_linear(Tensor::identity(3) + height * point.curvature, aside);
    if (!(dot(step, aside) > 0)) step = aside;  // beyond the centre of curvature
    step = std::min(1.0, longest / norm(step)) * step;
    const Point guess = point.x + step - dot(step, point.curvature * step) / 2 * point.normal;
    const auto next = along(guess, point.normal, norm(step) / 2);
    if (next && are_on_one_face(point, *next) &&
        norm(x - next->x) <= norm(x - point.x) + overshoot()) {
      point = *next;
    } else {
      longest = norm(step) / 2;
    }
  }
  return norm(cross(x - point.x, point.normal)) < 1e-6 * domain().spacing + overshoot();
}

/// The nearest seed of each face that is about as near as any.
std::vector<SurfaceSample> ImplicitRegion::faces_near(const Point& x, double reach) const {
  std::call_once(seeded_, [&] {
    seeds_ = Contour(*this, widened(domain().box, 2 * domain().spacing)).points();
    std::vector<Box> boxes;
    for (const SurfaceSample& seed : seeds_) boxes.push_back({seed.x, seed.x});
    seed_tree_ = BoxTree(boxes);
  });
  const double slack = domain().spacing;
  std::vector<Point> views;
  for_each_offset(domain().dim, 1, [&](const Point& periods) {
    Point view = domain().wrap(x);
    for (int a = 0; a < 3; ++a) {
      if (periods[a] == 0) continue;
      if (!domain().periodic[a]) return;
      view[a] += periods[a] * domain().box.size()[a];
    }
    views.insert(periods == Point{} ? views.begin() : views.end(), view);
  });
  double least = reach + slack;
  for (const Point& view : views) {
    const auto distance = [&](std::size_t k) { return norm(seeds_[k].x - view); };
    if (const auto found = seed_tree_.nearest(view, least, distance)) least = found->distance;
  }
  if (least == reach + slack) return {};
  std::vector<SurfaceSample> near;
  for (const Point& view : views) {
    seed_tree_.for_each_in(widened({view, view}, least + slack), [&](std::size_t k) {
      if (norm(seeds_[k].x - view) > least + slack) return;
      near.emplace_back(seeds_[k]).x = x + (seeds_[k].x - view);
    });
  }
  std::vector<SurfaceSample> faces;
  while (!near.empty() && faces.size() < 6) {
    const SurfaceSample& face = faces.emplace_back(
        std::ranges::min(near, {}, [&](const SurfaceSample& seed) { return norm(seed.x - x); }));
    std::erase_if(near, [&](const SurfaceSample& seed) {
      return dot(seed.normal, face.normal) > 0.5 && are_on_one_face(face, seed) &&
             std::abs(dot(seed.x - face.x, seed.normal + face.normal)) < slack / 2;
    });
  }
  return faces;
}

std::vector<Foot> ImplicitRegion::feet(const Point& x, double reach) const {
  std::vector<SurfaceSample> faces = faces_near(x, reach);
  const std::vector<SurfaceSample> seeds = faces;
  std::vector<Foot> all;
  std::vector<bool> ends(faces.size());
  for (std::size_t k = 0; k < faces.size(); ++k) {
    ends[k] = !slide_to_foot(faces[k], x);
    all.push_back({faces[k].x, faces[k].normal});
  }
  const auto add_meeting = [&](std::vector<SurfaceSample> some) {
    if (const auto foot = meeting_point(std::move(some), x, 4 * domain().spacing)) {
      all.push_back(*foot);
    }
  };
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!ends[i] && !ends[j]) continue;
      add_meeting({seeds[i], seeds[j]});
      for (std::size_t k = 0; k < j && domain().dim == 3; ++k) {
        add_meeting({seeds[i], seeds[j], seeds[k]});
      }
    }
  }
  return all;
}

/// From the normals a spacing away on each side. A turn as at a sharp edge adds nothing.
Tensor ImplicitRegion::mean_curvature(const SurfaceSample& point) const {
  const Point& n = point.normal;
  const double spacing = domain().spacing;
  const Point first = domain().dim == 2 ? Point{-n[1], n[0], 0} : perpendicular_to(n);
  Tensor sum;
  for (int a = 1; a < domain().dim; ++a) {
    const Point t = a == 1 ? first : cross(n, first);
    const auto ahead = along(point.x + spacing * t, n, spacing);
    const auto behind = along(point.x - spacing * t, n, spacing);
    if (!ahead || !behind || dot(ahead->normal, behind->normal) < sharp_edge_cosine) continue;
    const Point turn = 0.25 / spacing * (ahead->normal - behind->normal);
    sum = sum + Tensor::outer(turn, t) + Tensor::outer(t, turn);
  }
  return tangential_part(sum, n);
}

std::vector<SurfaceSample> ImplicitRegion::surface(const Box& window) const {
  const double spacing = domain().spacing;
  const Contour contour(*this, window);
  Box limits = window;
  for (int a = 0; a < domain().dim; ++a) {
    if (!domain().periodic[a]) continue;
    limits.min[a] = -Box::far;
    limits.max[a] = Box::far;
  }
  std::vector<SurfaceSample> samples;
  if (domain().dim == 1) {
    for (const SurfaceSample& point : contour.points()) {
      if (is_within(limits, point.x)) samples.emplace_back(point).area = 1;
    }
  } else if (domain().dim == 2) {
    for (const std::vector<OutlineLink>& links : contour.outlines()) {
      for (const OutlineArc& arc : equal_arcs(links, limits, spacing)) {
        samples.push_back({arc.middle, links[arc.link].normal(), {}, arc.length});
      }
    }
  } else {
    Box period = window;
    for (int a = 0; a < 3; ++a) {
      if (!domain().periodic[a]) continue;
      period.min[a] = domain().box.min[a];
      period.max[a] = domain().box.max[a];
    }
    samples = sample_facets(contour.facets(), period, domain());
  }
  parallel_for(samples.size(), [&](std::size_t k) {
    SurfaceSample& sample = samples[k];
    const double area = sample.area;
    sample = along(sample.x, sample.normal, spacing / 2).value_or(sample);
    sample.x = domain().wrap(sample.x);
    sample.area = area;
    if (is_rough()) sample.curvature = mean_curvature(sample);
  });
  return samples;
}

}  // namespace sphi::solver
