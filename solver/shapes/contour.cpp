#include "solver/shapes/contour.hpp"

#include "solver/base/parallel.hpp"
#include "solver/shapes/algebra.hpp"

namespace sphi::solver {

Contour::Contour(const ImplicitRegion& shape, const Box& window)
    : shape_(shape), domain_(shape.domain()) {
  // Offsets that no user would choose keep the nodes off faces and corners.
  constexpr Point offset{0.3819660113, 0.2928932188, 0.4226497308};
  const double wanted = (domain_.dim == 3 ? 0.7003 : 0.4003) * domain_.spacing;
  double count = 1;
  for (int a = 0; a < domain_.dim; ++a) {
    const bool closed = domain_.periodic[a];
    const Box& box = closed ? domain_.box : window;
    const double cells = std::ceil(box.size()[a] / wanted);
    step_[a] = box.size()[a] / cells;
    origin_[a] = box.min[a] + (offset[a] - (closed ? 0 : 2)) * step_[a];
    count *= cells + 4;
    if (count > 4e9) {
      throw InputError("the domain is too large to search for a surface; raise domain.spacing");
    }
    nodes_[a] = static_cast<std::int64_t>(cells) + (closed ? 0 : 4);
  }
  const auto node_at = [&](std::size_t k) {
    const auto i = static_cast<std::int64_t>(k);
    return Node{i % nodes_[0], i / nodes_[0] % nodes_[1], i / nodes_[0] / nodes_[1]};
  };
  std::vector<char> inside(nodes_[0] * nodes_[1] * nodes_[2]);
  parallel_for(inside.size(),
               [&](std::size_t k) { inside[k] = shape.contains(position(node_at(k))) ? 1 : 0; });
  const auto add_cuts = [&](std::vector<Cut>& cuts, std::size_t k) {
    const Node node = node_at(k);
    for (int a = 0; a < domain_.dim; ++a) {
      Node next = node;
      ++next[a];
      if (inside[index(next).value_or(k)] == inside[k]) continue;
      const bool leaves = inside[k] != 0;
      cuts.push_back(
          {node, a, leaves,
           shape.between(position(leaves ? node : next), position(leaves ? next : node))});
    }
  };
  cuts_ = parallel_reduce(inside.size(), std::vector<Cut>{}, add_cuts,
                          [](std::vector<Cut>& all, const std::vector<Cut>& part) {
                            all.insert(all.end(), part.begin(), part.end());
                          });
}

Point Contour::position(const Node& node) const {
  return origin_ + Point{node[0] * step_[0], node[1] * step_[1], node[2] * step_[2]};
}

std::optional<std::size_t> Contour::index(Node node) const {
  for (int a = 0; a < domain_.dim; ++a) {
    if (node[a] >= 0 && node[a] < nodes_[a]) continue;
    if (!domain_.periodic[a]) return std::nullopt;
    node[a] = (node[a] + nodes_[a]) % nodes_[a];
  }
  return node[0] + nodes_[0] * (node[1] + nodes_[1] * node[2]);
}

Point Contour::image_near(Point x, const Point& near) const {
  for (int a = 0; a < domain_.dim; ++a) {
    const double period = domain_.box.size()[a];
    if (domain_.periodic[a]) x[a] -= period * std::round((x[a] - near[a]) / period);
  }
  return x;
}

std::vector<SurfaceSample> Contour::points() const {
  std::vector<SurfaceSample> all;
  all.reserve(cuts_.size());
  for (const Cut& cut : cuts_) all.push_back(cut.point);
  return all;
}

/// The cut that follows each, going round with the shape on the left.
std::vector<std::optional<std::size_t>> Contour::successors() const {
  const auto cell = [&](const Cut& cut, bool ahead) {
    Node node = cut.node;
    const bool heads_up = cut.from_inside == (cut.axis == 0);
    if (heads_up != ahead) --node[1 - cut.axis];
    return index(node);
  };
  std::multimap<std::size_t, std::size_t> exits;
  for (std::size_t k = 0; k < cuts_.size(); ++k) {
    if (const auto behind = cell(cuts_[k], false)) exits.emplace(*behind, k);
  }
  std::vector<std::optional<std::size_t>> next(cuts_.size());
  for (std::size_t k = 0; k < cuts_.size(); ++k) {
    const auto ahead = cell(cuts_[k], true);
    if (!ahead) continue;
    const auto [first, end] = exits.equal_range(*ahead);
    if (first == end) continue;
    const auto straightest = std::ranges::max_element(first, end, {}, [&](const auto& exit) {
      return dot(cuts_[exit.second].point.normal, cuts_[k].point.normal);
    });
    next[k] = straightest->second;
    exits.erase(straightest);
  }
  return next;
}

/// Adds the links from one point of an outline to the next: one arc, or two that meet in a corner.
void Contour::join(const SurfaceSample& from, const SurfaceSample& to, int halvings,
                   std::vector<OutlineLink>& links) const {
  const double chord = norm(to.x - from.x);
  if (chord == 0) return;
  const Point tangent = unit(to.x - from.x);
  const double turn = std::atan2(cross(from.normal, to.normal)[2], dot(from.normal, to.normal));
  const double curvature = dot(tangent, (from.curvature + to.curvature) * tangent) / 2;
  if (std::abs(turn - curvature * chord) < 0.01 + 0.6 * std::abs(curvature * chord) &&
      std::abs(turn) < 0.1) {
    // An arc that turns by θ is longer than its chord by θ²/24.
    links.push_back({from.x, to.x, chord * (1 + turn * turn / 24), false});
    return;
  }
  const OutlineLink straight{from.x, to.x, chord, true};
  const auto middle = shape_.along(0.5 * (from.x + to.x), straight.normal(), chord);
  if (middle && halvings > 0) {
    join(from, *middle, halvings - 1, links);
    join(*middle, to, halvings - 1, links);
  } else if (const auto corner = shape_.meeting_point({from, to}, from.x, 4 * domain_.spacing)) {
    links.push_back({from.x, corner->x, norm(corner->x - from.x), false});
    links.push_back({corner->x, to.x, norm(to.x - corner->x), true});
  } else {
    links.push_back(straight);
  }
}

std::vector<std::vector<OutlineLink>> Contour::outlines() const {
  const auto next = successors();
  std::vector<bool> follows(cuts_.size());
  for (const auto& k : next) {
    if (k) follows[*k] = true;
  }
  std::vector<bool> done(cuts_.size());
  std::vector<std::vector<OutlineLink>> all;
  const auto trace = [&](std::size_t start) {
    std::vector<OutlineLink> links;
    SurfaceSample from = cuts_[start].point;
    for (std::size_t k = start; !done[k]; k = next[k].value_or(k)) {
      done[k] = true;
      SurfaceSample to = cuts_[next[k].value_or(k)].point;
      to.x = image_near(to.x, from.x);
      if (next[k]) join(from, to, 5, links);
      from = to;
    }
    if (links.empty()) return;
    if (!follows[start]) links[0].after_corner = true;
    all.push_back(std::move(links));
  };
  for (const bool closed : {false, true}) {
    for (std::size_t k = 0; k < cuts_.size(); ++k) {
      if (follows[k] == closed) trace(k);
    }
  }
  return all;
}

std::vector<std::size_t> Contour::cells_around(const Cut& cut) const {
  std::vector<std::size_t> cells;
  for (const auto& [i, j] : {std::pair{1, 1}, {0, 1}, {0, 0}, {1, 0}}) {
    Node node = cut.node;
    node[(cut.axis + 1) % 3] -= i;
    node[(cut.axis + 2) % 3] -= j;
    const auto cell = index(node);
    if (!cell) return {};
    cells.push_back(*cell);
  }
  if (!cut.from_inside) std::ranges::reverse(cells);
  return cells;
}

/// In each cell, the point nearest to the tangent planes of its cuts, held weakly to their mean.
std::map<std::size_t, Point> Contour::cell_vertices() const {
  std::map<std::size_t, std::vector<const SurfaceSample*>> cuts_of;
  for (const Cut& cut : cuts_) {
    for (const std::size_t cell : cells_around(cut)) cuts_of[cell].push_back(&cut.point);
  }
  std::map<std::size_t, Point> vertices;
  for (const auto& [cell, points] : cuts_of) {
    const Point first = points[0]->x;
    Point sum{};
    for (const SurfaceSample* point : points) sum = sum + (image_near(point->x, first) - first);
    const Point mean = first + 1.0 / points.size() * sum;
    Tensor planes = 1e-3 * Tensor::identity(3);
    Point pull{};
    for (const SurfaceSample* point : points) {
      planes = planes + Tensor::outer(point->normal, point->normal);
      pull = pull + dot(image_near(point->x, mean) - mean, point->normal) * point->normal;
    }
    const Point step = solve_linear(planes, pull);
    vertices[cell] = norm(step) < 1.5 * domain_.spacing ? mean + step : mean;
  }
  return vertices;
}

std::vector<Facet> Contour::facets() const {
  const std::map<std::size_t, Point> vertices = cell_vertices();
  std::vector<Facet> all;
  for (const Cut& cut : cuts_) {
    const auto& [x, normal, curvature, area] = cut.point;
    std::vector<Point> shifts{Point{}};
    for (int a = 0; a < 3; ++a) {
      for (std::size_t k = shifts.size(); k-- > 0 && domain_.periodic[a];) {
        const Point period = domain_.box.size()[a] * Tensor::identity(3).row[a];
        if (x[a] < domain_.box.min[a] + 2 * domain_.spacing) shifts.push_back(shifts[k] + period);
        if (x[a] > domain_.box.max[a] - 2 * domain_.spacing) shifts.push_back(shifts[k] - period);
      }
    }
    const std::vector<std::size_t> cells = cells_around(cut);
    for (std::size_t k = 0; k < cells.size(); ++k) {
      const Point from = image_near(vertices.at(cells[k]), x);
      const Point to = image_near(vertices.at(cells[(k + 1) % 4]), x);
      for (const Point& shift : shifts)
        all.push_back({{x + shift, from + shift, to + shift}, normal});
    }
  }
  return all;
}

}  // namespace sphi::solver
