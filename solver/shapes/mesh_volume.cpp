#include "solver/shapes/mesh_volume.hpp"

#include <numeric>

#include "solver/base/parallel.hpp"

namespace sphi::solver {
namespace {

/// Seen from above: twice the area between the origin and an edge, and whether the origin is on
/// the edge's left. The two triangles of an edge get opposite answers, even if the area is zero.
std::pair<double, bool> side_of_edge(const Point& from, const Point& to) {
  if (to < from) {
    const auto [area, left] = side_of_edge(to, from);
    return {-area, !left};
  }
  const double area = from[0] * to[1] - from[1] * to[0];
  return {area, area != 0 ? area > 0 : to[1] <= from[1]};
}

/// ±1, by which way it faces, if a triangle lies straight above the origin; or else 0.
int passes_above(const std::array<Point, 3>& corners) {
  double height = 0;
  int lefts = 0;
  for (int c = 0; c < 3; ++c) {
    const auto [area, left] = side_of_edge(corners[(c + 1) % 3], corners[(c + 2) % 3]);
    height += std::abs(area) * corners[c][2];
    lefts += left ? 1 : 0;
  }
  if (height <= 0 || lefts % 3 != 0) return 0;
  return lefts == 3 ? 1 : -1;
}

bool boxes_touch(const Box& a, const Box& b) {
  for (int axis = 0; axis < 3; ++axis) {
    if (a.max[axis] < b.min[axis] || b.max[axis] < a.min[axis]) return false;
  }
  return true;
}

}  // namespace

MeshVolume::MeshVolume(Shells shells) : shells_(std::move(shells)) {
  std::vector<Box> boxes;
  for (std::size_t k = 0; k < shells_.mesh.corners.size(); ++k) {
    boxes.push_back(shells_.mesh.facet(k).bounds());
  }
  tree_ = BoxTree(boxes);
  find_nesting();
}

/// Those whose winding number about x is not zero, by a ray along z.
std::vector<std::size_t> MeshVolume::shells_around(const Point& x) const {
  const Triangles& mesh = shells_.mesh;
  std::vector<std::pair<std::size_t, int>> passes;
  tree_.for_each_in({x, {x[0], x[1], Box::far}}, [&](std::size_t k) {
    const auto& [a, b, c] = mesh.corners[k];
    const int sign =
        passes_above({mesh.vertices[a] - x, mesh.vertices[b] - x, mesh.vertices[c] - x});
    if (sign != 0) passes.emplace_back(shells_.shell_of[k], sign);
  });
  std::ranges::sort(passes);
  std::vector<std::size_t> around;
  int winding = 0;
  for (std::size_t k = 0; k < passes.size(); ++k) {
    winding += passes[k].second;
    if (k + 1 < passes.size() && passes[k + 1].first == passes[k].first) continue;
    if (winding != 0) around.push_back(passes[k].first);
    winding = 0;
  }
  return around;
}

bool MeshVolume::is_solid(const std::vector<std::size_t>& around) const {
  return std::ranges::any_of(around, [&](std::size_t shell) {
    return !is_cavity_[shell] && std::ranges::none_of(around, [&](std::size_t inner) {
      return is_cavity_[inner] && std::ranges::binary_search(outer_[inner], shell);
    });
  });
}

void MeshVolume::find_nesting() {
  const Triangles& mesh = shells_.mesh;
  outer_.resize(shells_.count);
  std::vector<bool> seen(shells_.count);
  for (std::size_t k = 0; k < mesh.corners.size(); ++k) {
    const std::size_t shell = shells_.shell_of[k];
    for (const std::size_t v : mesh.corners[k]) {
      if (seen[shell] && outer_[shell].empty()) break;
      const std::vector<std::size_t> around = shells_around(mesh.vertices[v]);
      if (!seen[shell]) outer_[shell] = around;
      seen[shell] = true;
      std::erase_if(outer_[shell], [&](std::size_t other) {
        return other == shell || !std::ranges::binary_search(around, other);
      });
    }
  }
  // A shell whose vertices are all inside another may still pass through it, or touch it.
  for (std::size_t k = 0; k < mesh.corners.size(); ++k) {
    std::vector<std::size_t>& outer = outer_[shells_.shell_of[k]];
    if (outer.empty()) continue;
    const std::vector<std::size_t> around = shells_around(mesh.facet(k).centroid());
    std::erase_if(outer,
                  [&](std::size_t other) { return !std::ranges::binary_search(around, other); });
  }
  std::vector<std::size_t> outermost_first(shells_.count);
  std::iota(outermost_first.begin(), outermost_first.end(), 0);
  const auto depth = [&](std::size_t shell) { return outer_[shell].size(); };
  std::ranges::stable_sort(outermost_first, {}, depth);
  is_cavity_.resize(shells_.count);
  for (const std::size_t shell : outermost_first) {
    if (depth(shell) > 0)
      is_cavity_[shell] = !is_cavity_[std::ranges::max(outer_[shell], {}, depth)];
  }
}

/// A triangle in pieces that no other triangle passes through.
std::vector<Facet> MeshVolume::cut_by_others(std::size_t triangle, double probe) const {
  const Triangles& mesh = shells_.mesh;
  const Facet whole = mesh.facet(triangle);
  std::vector<Facet> pieces{whole};
  tree_.for_each_in(widened(whole.bounds(), probe), [&](std::size_t k) {
    const auto& own = mesh.corners[triangle];
    const bool is_neighbor = std::ranges::find_first_of(own, mesh.corners[k]) != own.end();
    if (is_neighbor && shells_.shell_of[k] == shells_.shell_of[triangle]) return;
    const auto height = [&](int c) {
      return dot(mesh.vertices[mesh.corners[k][c]] - whole.corners[0], whole.normal);
    };
    const auto [lowest, highest] = std::minmax({height(0), height(1), height(2)});
    if (lowest > probe || highest < -probe || highest - lowest < probe) return;
    const Facet other = mesh.facet(k);
    const Point& origin = other.corners[0];
    const Box bounds = widened(other.bounds(), probe);
    for (std::size_t p = pieces.size(); p-- > 0;) {
      const auto [low, high] = pieces[p].span(origin, other.normal);
      if (low > -probe || high < probe || !boxes_touch(pieces[p].bounds(), bounds)) continue;
      pieces.push_back(pieces[p].below(origin, other.normal));
      pieces[p] = pieces[p].below(origin, -1 * other.normal);
    }
  });
  return pieces;
}

std::vector<Facet> MeshVolume::exposed_facets(double probe) const {
  const auto add = [&](std::vector<Facet>& exposed, std::size_t triangle) {
    for (Facet& piece : cut_by_others(triangle, probe)) {
      // A side of next to no length has no direction.
      const auto repeats =
          std::unique(piece.corners.begin(), piece.corners.end(),
                      [&](const Point& a, const Point& b) { return norm(a - b) < 1e-3 * probe; });
      piece.corners.erase(repeats, piece.corners.end());
      if (!(piece.area() > 1e-6 * probe * probe)) continue;
      if (norm(piece.corners.back() - piece.corners[0]) < 1e-3 * probe) piece.corners.pop_back();
      const Point x = piece.centroid();
      const auto front = shells_around(x + probe * piece.normal);
      const auto back = shells_around(x - probe * piece.normal);
      if (is_solid(front) == is_solid(back)) continue;
      // Where the faces of two shells coincide, the first shell's counts.
      std::vector<std::size_t> crossed;
      std::ranges::set_symmetric_difference(front, back, std::back_inserter(crossed));
      if (crossed[0] != shells_.shell_of[triangle]) continue;
      if (is_solid(front)) {
        piece.normal = -1 * piece.normal;
        std::ranges::reverse(piece.corners);
      }
      exposed.push_back(std::move(piece));
    }
  };
  return parallel_reduce(shells_.mesh.corners.size(), std::vector<Facet>{}, add,
                         [](std::vector<Facet>& all, const std::vector<Facet>& part) {
                           all.insert(all.end(), part.begin(), part.end());
                         });
}

}  // namespace sphi::solver
