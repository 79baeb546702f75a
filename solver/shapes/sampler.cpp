#include "solver/shapes/sampler.hpp"

#include <map>

#include "solver/shapes/algebra.hpp"
#include "solver/shapes/clusters.hpp"
#include "solver/shapes/groups.hpp"

namespace sphi::solver {
namespace {

using SmoothPatch = std::vector<Facet>;

void clip_facets(std::vector<Facet>& facets, const Box& window, double spacing) {
  for (Facet& facet : facets) {
    const Box bounds = facet.bounds();
    for (int a = 0; a < 3; ++a) {
      if (bounds.size()[a] < 1e-6 * spacing && bounds.min[a] < window.max[a] + 1e-6 * spacing &&
          bounds.max[a] > window.min[a] - 1e-6 * spacing) {
        continue;  // it may lie in a side of the window
      }
      const Point axis = Tensor::identity(3).row[a];
      if (bounds.max[a] > window.max[a]) facet = facet.below(window.max, axis);
      if (bounds.min[a] < window.min[a]) facet = facet.below(window.min, -1 * axis);
    }
  }
  std::erase_if(facets, [](const Facet& facet) { return facet.corners.empty(); });
}

/// The parts of a surface between its sharp edges. Facets are neighbours if they share a corner.
std::vector<SmoothPatch> smooth_patches(std::vector<Facet> facets, const Domain& domain) {
  const double grain = 1e-4 * domain.spacing;
  std::vector<std::pair<Point, std::size_t>> corners;
  for (std::size_t k = 0; k < facets.size(); ++k) {
    for (const Point& corner : facets[k].corners) {
      Point place = domain.wrap(corner + 0.382 * Point{grain, grain, grain}) - domain.box.min;
      for (double& coordinate : place) coordinate = std::floor(coordinate / grain);
      corners.emplace_back(place, k);
    }
  }
  std::ranges::sort(corners);
  constexpr std::size_t most_compared = 24;  // the hub of a fan may have thousands
  Groups groups(facets.size());
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const auto& [place, k] = corners[i];
    const std::size_t end = std::min(corners.size(), i + most_compared);
    for (std::size_t j = i + 1; j < end && corners[j].first == place; ++j) {
      const std::size_t other = corners[j].second;
      if (dot(facets[k].normal, facets[other].normal) > sharp_edge_cosine) groups.join(k, other);
    }
  }
  std::vector<SmoothPatch> patches;
  for (const auto& members : groups.members()) {
    SmoothPatch& patch = patches.emplace_back();
    for (const std::size_t k : members) patch.push_back(std::move(facets[k]));
  }
  return patches;
}

/// Adds a grid of pieces if the patch is a flat rectangle with a side along `direction`.
bool add_grid(const SmoothPatch& patch, const Facet& largest, const Point& direction,
              double spacing, std::vector<SurfaceSample>& samples) {
  const Point& n = largest.normal;
  const Point e1 = unit(direction - dot(direction, n) * n);
  const Tensor frame{{e1, cross(n, e1), n}};
  const Point origin = largest.centroid();
  Box extent;
  double area = 0;
  for (const Facet& facet : patch) {
    if (norm(facet.normal - n) > 1e-3) return false;
    for (const Point& corner : facet.corners) extent.include(frame * (corner - origin));
    area += facet.area();
  }
  const Point size = extent.size();
  if (!(std::abs(size[0] * size[1] - area) < std::min(0.03 * area, spacing * spacing)))
    return false;
  const long columns = std::max(1L, std::lround(size[0] / spacing + 1e-4));
  const long rows = std::max(1L, std::lround(size[1] / spacing + 1e-4));
  for (long j = 0; j < rows; ++j) {
    for (long i = 0; i < columns; ++i) {
      const Point x = origin + (extent.min[0] + (i + 0.5) * size[0] / columns) * frame.row[0] +
                      (extent.min[1] + (j + 0.5) * size[1] / rows) * frame.row[1];
      samples.push_back({x, n, {}, area / (rows * columns)});
    }
  }
  return true;
}

bool add_grid(const SmoothPatch& patch, double spacing, std::vector<SurfaceSample>& samples) {
  const Facet& largest = *std::ranges::max_element(patch, {}, &Facet::area);
  std::vector<Point> directions{perpendicular_to(largest.normal)};
  for (std::size_t k = 1; k < largest.corners.size(); ++k) {
    directions.push_back(largest.corners[k] - largest.corners[k - 1]);
  }
  return std::ranges::any_of(directions, [&](const Point& direction) {
    return add_grid(patch, largest, direction, spacing, samples);
  });
}

/// Cuts facets along the planes of a fine grid, and makes one speck of what faces one way in a
/// cell.
class SpeckGrid {
 public:
  explicit SpeckGrid(const Domain& domain)
      : step_(0.2871 * domain.spacing),
        origin_(domain.box.min + step_ * Point{0.382, 0.293, 0.423}) {}

  void add(const Facet& facet) {
    const Box bounds = facet.bounds();
    for (int a = 0; a < 3; ++a) {
      const double first = std::floor((bounds.min[a] - origin_[a]) / step_ + 1e-3);
      const double last = std::floor((bounds.max[a] - origin_[a]) / step_ - 1e-3);
      if (last <= first) continue;
      const Point axis = Tensor::identity(3).row[a];
      const Point plane = origin_ + std::ceil((first + last) / 2) * step_ * axis;
      add(facet.below(plane, axis));
      add(facet.below(plane, -1 * axis));
      return;
    }
    const double area = facet.area();
    if (area == 0) return;
    const Point x = facet.centroid() - origin_;
    const auto cell = [&](int a) { return static_cast<int>(std::floor(x[a] / step_)); };
    Sum& sum = sums_[{cell(0), cell(1), cell(2), facing_of(facet.normal)}];
    sum = {sum.x + std::abs(area) * x, sum.normal + std::abs(area) * facet.normal, sum.area + area,
           sum.weight + std::abs(area)};
  }

  std::vector<Speck> specks() const {
    std::vector<Speck> all;
    all.reserve(sums_.size());
    for (const auto& [cell, sum] : sums_) {
      all.push_back({origin_ + 1 / sum.weight * sum.x, unit(sum.normal), sum.area});
    }
    return all;
  }

 private:
  struct Sum {
    Point x{}, normal{};
    double area = 0, weight = 0;
  };

  double step_;
  Point origin_;
  std::map<std::array<int, 4>, Sum> sums_;
};

}  // namespace

std::vector<SurfaceSample> sample_facets(std::vector<Facet> facets, const Box& window,
                                         const Domain& domain) {
  clip_facets(facets, window, domain.spacing);
  std::vector<SurfaceSample> samples;
  for (const SmoothPatch& patch : smooth_patches(std::move(facets), domain)) {
    double area = 0;
    for (const Facet& facet : patch) area += facet.area();
    if (area < 1e-3 * domain.spacing * domain.spacing) continue;
    if (add_grid(patch, domain.spacing, samples)) continue;
    SpeckGrid grid(domain);
    for (const Facet& facet : patch) grid.add(facet);
    std::ranges::copy(even_clusters(grid.specks(), domain), std::back_inserter(samples));
  }
  return samples;
}

}  // namespace sphi::solver
