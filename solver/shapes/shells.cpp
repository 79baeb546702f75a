#include "solver/shapes/shells.hpp"

#include <fmt/ranges.h>

#include <map>
#include <sphi/error.hpp>

#include "solver/shapes/groups.hpp"

namespace sphi::solver {
namespace {

/// The holes of a mesh may have this share of its area.
constexpr double most_open_share = 0.12;

/// Goes from triangle to triangle over the edges that only two share, and turns each to agree.
void orient_shells(Shells& shells) {
  std::vector<Triangles::Corners>& corners = shells.mesh.corners;
  std::vector<std::vector<std::pair<std::size_t, bool>>> neighbors(corners.size());
  shells.mesh.for_each_edge([&](auto sides) {
    if (sides.size() != 2) return;
    const bool disagree = sides[0].rises == sides[1].rises;
    neighbors[sides[0].triangle].emplace_back(sides[1].triangle, disagree);
    neighbors[sides[1].triangle].emplace_back(sides[0].triangle, disagree);
  });
  const std::size_t none = corners.size();
  shells.shell_of.assign(corners.size(), none);
  for (std::size_t first = 0; first < corners.size(); ++first) {
    if (shells.shell_of[first] != none) continue;
    for (std::vector<std::pair<std::size_t, bool>> waiting{{first, false}}; !waiting.empty();) {
      const auto [k, flipped] = waiting.back();
      waiting.pop_back();
      if (shells.shell_of[k] != none) continue;
      shells.shell_of[k] = shells.count;
      if (flipped) std::swap(corners[k][1], corners[k][2]);
      for (const auto& [next, disagree] : neighbors[k])
        waiting.emplace_back(next, flipped != disagree);
    }
    ++shells.count;
  }
}

/// An edge on which a shell ends.
struct RimEdge {
  std::size_t from, to, shell;
  bool is_free;  ///< no other shell meets it there
};

std::vector<RimEdge> rim_edges(const Shells& shells) {
  std::vector<RimEdge> rim;
  shells.mesh.for_each_edge([&](auto sides) {
    if (sides.size() == 2 && sides[0].rises != sides[1].rises) return;
    std::map<std::size_t, int> excess;
    for (const auto& side : sides) excess[shells.shell_of[side.triangle]] += side.rises ? 1 : -1;
    for (const auto& [shell, count] : excess) {
      RimEdge edge{sides[0].low, sides[0].high, shell, sides.size() <= 2};
      if (count < 0) std::swap(edge.from, edge.to);
      rim.insert(rim.end(), std::abs(count), edge);
    }
  });
  return rim;
}

struct Hole {
  std::size_t shell = 0;
  Box bounds{};
  double area = 0;
  std::size_t free_edges = 0;
  bool is_of_sheet = false;  ///< its shell is flat

  /// The end of a pipe that goes on in the next period.
  bool is_on_periodic_edge(const Domain& domain) const {
    for (int a = 0; a < 3; ++a) {
      if (domain.periodic[a] &&
          (bounds.max[a] <= domain.box.min[a] || bounds.min[a] >= domain.box.max[a]))
        return true;
    }
    return false;
  }
};

/// Covers each hole with a fan of triangles about its centre.
std::vector<Hole> cover_holes(Shells& shells) {
  const std::vector<RimEdge> rim = rim_edges(shells);
  Groups loops(rim.size());
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> edge_at;
  for (std::size_t k = 0; k < rim.size(); ++k) {
    for (const std::size_t v : {rim[k].from, rim[k].to}) {
      loops.join(k, edge_at.try_emplace({rim[k].shell, v}, k).first->second);
    }
  }
  Triangles& mesh = shells.mesh;
  std::vector<Hole> holes;
  for (const std::vector<std::size_t>& loop : loops.members()) {
    Hole& hole = holes.emplace_back(Hole{rim[loop[0]].shell});
    const Point start = mesh.vertices[rim[loop[0]].from];
    Point sum{};
    for (const std::size_t k : loop) sum = sum + (mesh.vertices[rim[k].from] - start);
    mesh.vertices.push_back(start + 1.0 / loop.size() * sum);
    for (const std::size_t k : loop) {
      mesh.corners.push_back({rim[k].to, rim[k].from, mesh.vertices.size() - 1});
      shells.shell_of.push_back(hole.shell);
      hole.bounds.include(mesh.vertices[rim[k].from]);
      hole.area += mesh.facet(mesh.corners.size() - 1).area();
      hole.free_edges += rim[k].is_free ? 1 : 0;
    }
  }
  return holes;
}

/// Where two rims all but meet, as those of a pot and its lid, only the gap between them is open.
void match_lids(std::vector<Hole>& holes, double least_area) {
  std::ranges::stable_sort(holes, std::greater{}, &Hole::area);
  const auto end =
      std::ranges::find_if(holes, [&](const Hole& hole) { return hole.area < least_area; });
  for (auto pot = holes.begin(); pot != end; ++pot) {
    const auto lid = std::find_if(pot + 1, end, [&](const Hole& hole) {
      const double gap =
          norm(hole.bounds.min - pot->bounds.min) + norm(hole.bounds.max - pot->bounds.max);
      return hole.area > 0 && gap < 0.1 * norm(pot->bounds.size()) &&
             !(hole.is_of_sheet && pot->is_of_sheet);
    });
    if (pot->area == 0 || lid == end) continue;
    pot->area -= lid->area;
    lid->area = 0;
    pot->is_of_sheet = lid->is_of_sheet = false;
  }
}

[[noreturn]] void refuse_hole(const Hole& hole, const std::string& cause) {
  throw InputError(fmt::format(
      "the mesh has no inside: {}. It is open along {} edges between ({:g}) and ({:g}). Close it "
      "there, or give it a thickness",
      cause, hole.free_edges, fmt::join(hole.bounds.min, ", "), fmt::join(hole.bounds.max, ", ")));
}

}  // namespace

Shells close_shells(Triangles mesh, const Domain& domain) {
  if (mesh.corners.empty()) throw InputError("holds no triangle with three different corners");
  Shells shells{std::move(mesh), {}};
  orient_shells(shells);
  std::vector<double> areas(shells.count);
  double whole_area = 0;
  for (std::size_t k = 0; k < shells.shell_of.size(); ++k) {
    const double area = shells.mesh.facet(k).area();
    areas[shells.shell_of[k]] += area;
    whole_area += area;
  }
  std::vector<Hole> holes = cover_holes(shells);
  std::erase_if(holes, [](const Hole& hole) { return hole.free_edges == 0; });
  for (Hole& hole : holes) {
    const double area = areas[hole.shell];
    const bool matters = area > std::min(domain.spacing * domain.spacing, whole_area / 100);
    hole.is_of_sheet = matters && hole.area > 0.95 * area;
  }
  match_lids(holes, whole_area / 100);
  double open_area = 0;
  for (Hole& hole : holes) {
    if (hole.is_of_sheet) refuse_hole(hole, "it is a sheet, or has one");
    if (hole.is_on_periodic_edge(domain)) hole.area = 0;
    open_area += hole.area;
  }
  if (open_area > most_open_share * whole_area) {
    refuse_hole(std::ranges::max(holes, {}, &Hole::area),
                fmt::format("its openings have {:.0f}% of its area", 100 * open_area / whole_area));
  }
  return shells;
}

}  // namespace sphi::solver
