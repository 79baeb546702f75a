#include "solver/boundaries/wall_surface.hpp"

#include "solver/boundaries/collect.hpp"
#include "solver/boundaries/solids.hpp"

namespace sphi::solver {
namespace {

/// How far from a surface, in spacings, a point is surely on one side of it.
constexpr double clear_of_surface = 1e-3;

/// The sides of the cells of a box's lattice that lie in its faces.
std::vector<Patch> box_patches(const Solids& solids, std::size_t wall, const Box& window) {
  const Wall& given = solids.walls()[wall];
  const Lattice lattice = solids.region(wall).lattice(window, given.solid_outside);
  return parallel_collect<Patch>(lattice.size(given.place), [&](auto& patches, std::size_t k) {
    const Point x = lattice[k];
    if (!solids.holds(wall, x)) return;
    for (int side = 0; side < 2 * solids.domain().dim; ++side) {
      Point n{};
      n[side / 2] = side % 2 == 0 ? -1 : 1;
      const double step = lattice.step()[side / 2];
      if (solids.holds(wall, x + step * n)) continue;
      patches.push_back({{x + step / 2 * n, n, {}, wall}, lattice.cell_volume() / step});
    }
  });
}

std::vector<Patch> shape_patches(const Solids& solids, std::size_t wall, const Box& window) {
  const double out = solids.walls()[wall].solid_outside ? -1 : 1;
  std::vector<Patch> patches;
  for (const SurfaceSample& sample : solids.region(wall).surface(window)) {
    patches.push_back({{sample.x, out * sample.normal, out * sample.curvature, wall}, sample.area});
  }
  return patches;
}

/// Where the faces of two walls coincide, that of a box counts, and else that of the first.
bool is_exposed(const Solids& solids, const Face& face) {
  const Domain& domain = solids.domain();
  const Point clear = clear_of_surface * domain.spacing * face.normal;
  const auto rank = [&](std::size_t wall) { return std::pair(!solids.is_box(wall), wall); };
  for (std::size_t other = 0; other < solids.walls().size(); ++other) {
    if (other == face.wall) continue;
    if (solids.holds(other, domain.wrap(face.x + clear))) return false;
    if (rank(other) < rank(face.wall) && solids.holds(other, domain.wrap(face.x - clear))) {
      return false;
    }
  }
  return domain.holds(face.x, domain.spacing);
}

/// What no other wall covers of a patch, which is taken as a square.
std::optional<Patch> exposed_part(const Solids& solids, const Patch& patch) {
  const int dim = solids.domain().dim;
  if (solids.walls().size() == 1 || dim == 1 || solids.is_box(patch.wall)) {
    return is_exposed(solids, patch) ? std::optional(patch) : std::nullopt;
  }
  const int reach = dim == 2 ? 7 : 2;
  const double step = std::pow(patch.area, 1.0 / (dim - 1)) / (2 * reach + 1);
  const auto across = tangents(patch.normal, dim);
  Point sum{};
  double exposed = 0;
  double all = 0;
  for_each_offset(dim - 1, reach, [&](const Point& k) {
    const Point t = step * (k[0] * across[0] + k[1] * across[1]);
    ++all;
    if (!is_exposed(solids, patch.moved(t))) return;
    ++exposed;
    sum = sum + t;
  });
  if (exposed == all) return patch;
  if (exposed < 0.1 * all) return std::nullopt;
  const Patch part{solids.settled(patch.moved(1 / exposed * sum)), patch.area * exposed / all};
  return is_exposed(solids, part) ? std::optional(part) : std::nullopt;
}

}  // namespace

WallSurface::WallSurface(const Solids& solids)
    : patches_(find_patches(solids)),
      search_(solids.domain(), positions_of(patches_), 2.1 * solids.domain().spacing) {}

std::vector<Patch> WallSurface::find_patches(const Solids& solids) {
  const Box window = solids.window(2 * solids.domain().spacing);
  std::vector<Patch> all;
  for (std::size_t wall = 0; wall < solids.walls().size(); ++wall) {
    const bool box = solids.is_box(wall);
    const auto whole =
        box ? box_patches(solids, wall, window) : shape_patches(solids, wall, window);
    has_columns_.push_back(!box && !whole.empty() ? 1 : 0);
    const auto exposed = parallel_collect<Patch>(whole.size(), [&](auto& parts, std::size_t k) {
      if (const auto part = exposed_part(solids, whole[k])) parts.push_back(*part);
    });
    all.insert(all.end(), exposed.begin(), exposed.end());
  }
  return all;
}

std::vector<Face> WallSurface::faces_near(const Point& x) const {
  std::vector<std::tuple<double, std::size_t, Point>> near;
  search_.for_each_near(
      x, [&](std::size_t k, const Point& to) { near.emplace_back(dot(to, to), k, to); });
  std::ranges::sort(near);
  std::vector<Face> faces;
  for (const auto& [square, k, to] : near) {
    Face face = patches_[k];
    face.x = x + to;
    // On one smooth face the normal turns by ∇n times the way. The margin is 10°, and more where
    // the face itself turns fast.
    const auto continues = [&](const Face& known) {
      const Point turn = 0.5 * (known.curvature + face.curvature) * (face.x - known.x);
      return norm(face.normal - known.normal - turn) < 0.17 + 0.5 * norm(turn);
    };
    if (std::ranges::none_of(faces, continues)) faces.push_back(face);
  }
  return faces;
}

}  // namespace sphi::solver
