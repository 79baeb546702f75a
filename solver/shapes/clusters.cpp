#include "solver/shapes/clusters.hpp"

#include "solver/base/parallel.hpp"
#include "solver/shapes/algebra.hpp"
#include "solver/space/halo.hpp"

namespace sphi::solver {
namespace {

class Clusters {
 public:
  Clusters(std::vector<Speck> specks, const Domain& domain)
      : domain_(domain), specks_(std::move(specks)), owner_(specks_.size()) {
    const double count = area_of(0, specks_.size()) / (domain.spacing * domain.spacing);
    divide(0, specks_.size(), std::max(1L, std::lround(count + 1e-4)));
    favor_.resize(centers_.size());
    const double mean_area = area_of(0, specks_.size()) / centers_.size();
    for (int round = 0; round < 16; ++round) {
      if (round % 4 == 0) find_neighbors();
      assign();
      center();
      for (std::size_t k = 0; k < centers_.size(); ++k)
        favor_[k] += 0.2 * (mean_area - centers_[k].area);
    }
  }

  std::vector<SurfaceSample> samples() const {
    std::vector<SurfaceSample> all;
    for (std::size_t k = 0; k < centers_.size(); ++k) {
      const Speck& piece = centers_[k];
      if (piece.area > 0) all.push_back({piece.x, piece.normal, curvature(k), piece.area});
    }
    return all;
  }

 private:
  struct Neighbor {
    std::size_t cluster;
    Point shift;  ///< to its nearest periodic image
  };

  double area_of(std::size_t begin, std::size_t end) const {
    double area = 0;
    for (std::size_t k = begin; k < end; ++k) area += specks_[k].area;
    return area;
  }

  /// Halves the specks again and again into parts of equal area, which Lloyd's method alone would
  /// take very long to find. Small biases keep round-off from deciding ties.
  void divide(std::size_t begin, std::size_t end, long parts) {
    const std::span<Speck> some = std::span(specks_).subspan(begin, end - begin);
    Box bounds;
    for (const Speck& speck : some) bounds.include(speck.x);
    if (parts == 1 || some.size() == 1) {
      std::fill_n(&owner_[begin], some.size(), centers_.size());
      centers_.push_back(std::ranges::min(some, {}, [&](const Speck& speck) {
        return norm(speck.x - bounds.center() - 0.01 * domain_.spacing * tilt);
      }));
      return;
    }
    const Point size = bounds.size() + 0.01 * domain_.spacing * tilt;
    const Point direction =
        Tensor::identity(3).row[std::ranges::max_element(size) - size.begin()] + 1e-3 * tilt;
    std::ranges::sort(some, {},
                      [&](const Speck& speck) { return dot(speck.x - bounds.min, direction); });
    const long first_parts = parts / 2;
    double rest = area_of(begin, end) * first_parts / parts - specks_[begin].area;
    std::size_t middle = begin + 1;
    while (middle + 1 < end && rest > 0.4987 * specks_[middle].area) rest -= specks_[middle++].area;
    divide(begin, middle, first_parts);
    divide(middle, end, parts - first_parts);
  }

  void find_neighbors() {
    const double radius = 2.2 * domain_.spacing;
    std::vector<Point> images;
    for (const Speck& center : centers_) images.push_back(center.x);
    Halo halo;
    halo.build(domain_, images, radius);
    neighbors_.assign(centers_.size(), {});
    parallel_for(centers_.size(), [&](std::size_t k) {
      halo.grid().for_each_candidate(images[k], [&](std::uint32_t slot) {
        const Point offset = images[halo.grid().order()[slot]] - images[k];
        if (norm(offset) > radius) return;
        const std::size_t other = halo.particle(slot);
        neighbors_[k].push_back({other, offset - (centers_[other].x - centers_[k].x)});
      });
    });
  }

  /// A turn of the normal counts as a distance, which keeps the two sides of a thin part apart.
  void assign() {
    parallel_for(specks_.size(), [&](std::size_t k) {
      Speck& speck = specks_[k];
      double least = Box::far;
      const Neighbor* best = nullptr;
      for (const Neighbor& neighbor : neighbors_[owner_[k]]) {
        const Speck& center = centers_[neighbor.cluster];
        const Point offset = center.x - speck.x + neighbor.shift;
        const Point turn = domain_.spacing * (center.normal - speck.normal);
        const double distance = dot(offset, offset) + dot(turn, turn) - favor_[neighbor.cluster] +
                                1e-5 * domain_.spacing * dot(offset, tilt);
        if (distance < least) best = &neighbor;
        least = std::min(least, distance);
      }
      if (best == nullptr) return;
      owner_[k] = best->cluster;
      speck.x = speck.x - best->shift;
    });
  }

  void center() {
    std::vector<Speck> sums(centers_.size());
    std::vector<double> weights(centers_.size());
    for (std::size_t k = 0; k < specks_.size(); ++k) {
      const Speck& speck = specks_[k];
      const double weight = std::abs(speck.area);
      Speck& sum = sums[owner_[k]];
      sum = {sum.x + weight * (speck.x - centers_[owner_[k]].x), sum.normal + weight * speck.normal,
             sum.area + speck.area};
      weights[owner_[k]] += weight;
    }
    for (std::size_t k = 0; k < centers_.size(); ++k) {
      centers_[k].area = sums[k].area;
      if (norm(sums[k].normal) <= 1e-3 * weights[k]) continue;
      centers_[k].x = centers_[k].x + 1 / weights[k] * sums[k].x;
      centers_[k].normal = unit(sums[k].normal);
    }
  }

  /// The least-squares ∇n of the neighbours' normals.
  Tensor curvature(std::size_t k) const {
    const Speck& piece = centers_[k];
    Tensor spread = 1e-2 * domain_.spacing * domain_.spacing * Tensor::identity(3);
    Tensor turn;
    for (const Neighbor& neighbor : neighbors_[k]) {
      const Speck& other = centers_[neighbor.cluster];
      if (dot(other.normal, piece.normal) < 0.5) continue;
      Point offset = other.x - piece.x + neighbor.shift;
      offset = offset - dot(offset, piece.normal) * piece.normal;
      spread = spread + Tensor::outer(offset, offset);
      turn = turn + Tensor::outer(other.normal - piece.normal, offset);
    }
    Tensor symmetric;
    for (int a = 0; a < 3; ++a) {
      const Point axis = Tensor::identity(3).row[a];
      const Point gradient = solve_linear(spread, turn.row[a]);
      symmetric = symmetric + 0.5 * (Tensor::outer(axis, gradient) + Tensor::outer(gradient, axis));
    }
    return tangential_part(symmetric, piece.normal);
  }

  static constexpr Point tilt{0.7549, 0.5698, 0.3247};

  const Domain& domain_;
  std::vector<Speck> specks_;
  std::vector<std::size_t> owner_;
  std::vector<Speck> centers_;
  std::vector<double> favor_;  ///< the weights of a power diagram, which even out the areas
  std::vector<std::vector<Neighbor>> neighbors_;
};

}  // namespace

std::vector<SurfaceSample> even_clusters(std::vector<Speck> specks, const Domain& domain) {
  return Clusters(std::move(specks), domain).samples();
}

}  // namespace sphi::solver
