#include "solver/boundaries/solids.hpp"

#include <sphi/error.hpp>

#include "solver/base/parallel.hpp"

namespace sphi::solver {
namespace {

Tensor normal_part(const Point& across, const Wall& wall) {
  if (!wall.solid_outside || !std::holds_alternative<Box>(wall.shape)) {
    return Tensor::outer(unit(across), unit(across));
  }
  Tensor part;
  for (int a = 0; a < 3; ++a) part.row[a][a] = across[a] == 0 ? 0 : 1;
  return part;
}

}  // namespace

Solids::Solids(const Settings& settings, std::vector<std::vector<Point>> file_points)
    : domain_(settings.domain), walls_(settings.walls) {
  file_points.resize(walls_.size());
  for (std::size_t k = 0; k < walls_.size(); ++k) {
    regions_.push_back(make_region(walls_[k].shape, domain_, std::move(file_points[k])));
  }
}

std::optional<std::size_t> Solids::wall_at(const Point& x) const {
  for (std::size_t k = 0; k < walls_.size(); ++k) {
    if (regions_[k]->contains(x) != walls_[k].solid_outside) return k;
  }
  return std::nullopt;
}

/// Leaves the wall that holds x by each of its faces, and goes on where that ends in another wall.
void Solids::escape(const Point& start, const Point& x, int hops, double& distance,
                    std::optional<Point>& nearest) const {
  if (norm(x - start) >= distance) return;
  if (const auto wall = wall_at(x)) {
    if (hops == 0) return;
    for (const Point& next : regions_[*wall]->crossings(x, distance)) {
      escape(start, next, hops - 1, distance, nearest);
    }
  } else if (domain_.holds(x, domain_.spacing)) {
    distance = norm(x - start);
    nearest = x;
  }
}

std::optional<Point> Solids::nearest_open_point(const Point& x, double reach) const {
  std::optional<Point> nearest;
  escape(x, x, domain_.dim + 1, reach, nearest);
  return nearest;
}

std::vector<Dummy> Solids::dummies(double reach) const {
  Box window = domain_.box;
  for (int a = 0; a < domain_.dim; ++a) {
    if (domain_.periodic[a]) continue;
    window.min[a] -= reach;
    window.max[a] += reach;
  }
  std::vector<Dummy> all;
  for (std::size_t wall = 0; wall < walls_.size(); ++wall) {
    const std::span<const Point> given = regions_[wall]->points();
    const Lattice lattice = regions_[wall]->lattice(window, walls_[wall].solid_outside);
    const std::size_t count = given.empty() ? lattice.size(walls_[wall].place) : given.size();
    const double volume =
        given.empty() ? lattice.cell_volume() : std::pow(domain_.spacing, domain_.dim);
    const std::size_t before = all.size();
    const auto found = parallel_reduce(
        count, std::vector<Dummy>{},
        [&](std::vector<Dummy>& part, std::size_t k) {
          const Point x = given.empty() ? lattice[k] : given[k];
          if (wall_at(x) != wall) return;
          if (const auto surface = nearest_open_point(x, reach)) {
            part.push_back(
                {x, *surface, volume, wall, {}, normal_part(*surface - x, walls_[wall])});
          }
        },
        [](std::vector<Dummy>& total, const std::vector<Dummy>& part) {
          total.insert(total.end(), part.begin(), part.end());
        });
    all.insert(all.end(), found.begin(), found.end());
    if (all.size() == before) {
      throw InputError(walls_[wall].place +
                       ": gets no particle: it is thinner than domain.spacing, lies in an earlier "
                       "wall, or has no face in the domain");
    }
  }
  return all;
}

}  // namespace sphi::solver
