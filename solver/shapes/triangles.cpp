#include "solver/shapes/triangles.hpp"

#include <map>
#include <set>

#include "solver/shapes/algebra.hpp"
#include "solver/shapes/box_tree.hpp"
#include "solver/shapes/groups.hpp"

namespace sphi::solver {
namespace {

BoxTree tree_of_vertices(const Triangles& mesh, const std::vector<std::size_t>& vertices) {
  std::vector<Box> boxes;
  boxes.reserve(vertices.size());
  for (const std::size_t v : vertices) boxes.push_back({mesh.vertices[v], mesh.vertices[v]});
  return BoxTree(boxes);
}

void drop_repeated_triangles(Triangles& mesh) {
  std::set<Triangles::Corners> seen;
  std::vector<Triangles::Corners> kept;
  for (const Triangles::Corners& corners : mesh.corners) {
    Triangles::Corners key = corners;
    std::ranges::sort(key);
    if (key[0] != key[1] && key[1] != key[2] && seen.insert(key).second) kept.push_back(corners);
  }
  mesh.corners = std::move(kept);
}

/// The sides that no other triangle shares, and their vertices.
struct OpenSides {
  explicit OpenSides(const Triangles& mesh) {
    mesh.for_each_edge([&](auto on_edge) {
      if (on_edge.size() == 1) sides.push_back(on_edge[0]);
    });
    for (const Triangles::Side& side : sides)
      vertices.insert(vertices.end(), {side.low, side.high});
    std::ranges::sort(vertices);
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    tree = tree_of_vertices(mesh, vertices);
  }

  std::vector<Triangles::Side> sides;
  std::vector<std::size_t> vertices;
  BoxTree tree;
};

/// Makes one of vertices that face each other across a crack.
void weld_cracks(Triangles& mesh, double widest) {
  const OpenSides open(mesh);
  if (open.sides.empty()) return;
  std::vector<double> reach(mesh.vertices.size(), widest);
  for (const Triangles::Side& side : open.sides) {
    const double length = norm(mesh.vertices[side.high] - mesh.vertices[side.low]);
    for (const std::size_t v : {side.low, side.high}) reach[v] = std::min(reach[v], 0.2 * length);
  }
  Groups groups(mesh.vertices.size());
  for (const std::size_t v : open.vertices) {
    const Point& x = mesh.vertices[v];
    open.tree.for_each_in(widened({x, x}, std::max(reach[v], 1e-4 * widest)), [&](std::size_t k) {
      const std::size_t other = open.vertices[k];
      if (norm(mesh.vertices[other] - x) <= std::max(reach[other], 1e-4 * widest))
        groups.join(v, other);
    });
  }
  for (Triangles::Corners& corners : mesh.corners) {
    for (std::size_t& v : corners) v = groups.leader(v);
  }
  drop_repeated_triangles(mesh);
}

/// Splits triangles where a vertex from across a crack lies on one of their sides. Returns whether
/// there were any.
bool split_at_junctions(Triangles& mesh, double widest) {
  const OpenSides open(mesh);
  std::set<std::size_t> split;
  for (const Triangles::Side& side : open.sides) {
    if (split.contains(side.triangle)) continue;
    const Point& from = mesh.vertices[side.low];
    const Point& to = mesh.vertices[side.high];
    const Triangles::Corners corners = mesh.corners[side.triangle];
    // Half the triangle's height keeps the far side of a narrow strip out.
    const double height = 2 * mesh.facet(side.triangle).area() / norm(to - from);
    const double reach = std::min({widest, 0.1 * norm(to - from), height / 2});
    const Point middle = 0.5 * (from + to);
    const auto found = open.tree.nearest(middle, 0.4999 * norm(to - from), [&](std::size_t k) {
      const Point& x = mesh.vertices[open.vertices[k]];
      return norm(x - nearest_on_segment(from, to, x)) < reach ? norm(x - middle) : Box::far;
    });
    if (!found) continue;
    split.insert(side.triangle);
    const std::size_t junction = open.vertices[found->item];
    std::ranges::replace(mesh.corners[side.triangle], side.low, junction);
    std::ranges::replace(mesh.corners.emplace_back(corners), side.high, junction);
  }
  return !split.empty();
}

}  // namespace

Facet Triangles::facet(std::size_t triangle) const {
  const auto& [a, b, c] = corners[triangle];
  const Point twice_area = cross(vertices[b] - vertices[a], vertices[c] - vertices[a]);
  return {{vertices[a], vertices[b], vertices[c]},
          norm(twice_area) > 0 ? unit(twice_area) : Point{}};
}

std::vector<Triangles::Side> Triangles::sorted_sides() const {
  std::vector<Side> sides;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    for (int c = 0; c < 3; ++c) {
      const std::size_t from = corners[k][c];
      const std::size_t to = corners[k][(c + 1) % 3];
      sides.push_back({std::min(from, to), std::max(from, to), k, from < to});
    }
  }
  std::ranges::sort(sides, {}, [](const Side& side) {
    return std::array{side.low, side.high, side.triangle};
  });
  return sides;
}

Triangles stitch_triangles(std::span<const Point> corners, double spacing) {
  Triangles mesh;
  mesh.corners.resize(corners.size() / 3);
  std::map<Point, std::size_t> known;
  for (std::size_t k = 0; k < 3 * mesh.corners.size(); ++k) {
    const auto [entry, is_new] = known.try_emplace(corners[k], mesh.vertices.size());
    if (is_new) mesh.vertices.push_back(corners[k]);
    mesh.corners[k / 3][k % 3] = entry->second;
  }
  drop_repeated_triangles(mesh);
  weld_cracks(mesh, spacing / 4);
  int rounds = 0;
  while (rounds < 16 && split_at_junctions(mesh, spacing / 4)) ++rounds;
  return mesh;
}

}  // namespace sphi::solver
