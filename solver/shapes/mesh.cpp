#include "solver/shapes/mesh.hpp"

#include "solver/base/parallel.hpp"
#include "solver/shapes/sampler.hpp"

namespace sphi::solver {
namespace {

Shells shells_of(std::span<const Point> corners, const std::filesystem::path& file,
                 const Domain& domain) {
  try {
    return close_shells(stitch_triangles(corners, domain.spacing), domain);
  } catch (const InputError& error) {
    throw InputError(file.string() + ": " + error.what());
  }
}

}  // namespace

MeshRegion::MeshRegion(std::vector<Point> corners, const std::filesystem::path& file,
                       const Domain& domain)
    : Region(domain), corners_(std::move(corners)), volume_(shells_of(corners_, file, domain)) {
  for (const Point& x : corners_) bounds_.include(x);
}

/// A point on a face counts as if it lay a little further along each axis, so that none falls
/// between two periodic images.
bool MeshRegion::contains(const Point& x) const {
  const Point nudged = x + overshoot() * Point{0.13, 0.17, 0.19};
  return distance_to(bounds_, nudged) == 0 && volume_.contains(nudged);
}

Box MeshRegion::fitted_box(const Box& window) const {
  Box fitted = domain().box;
  for (int a = 0; a < 3; ++a) {
    if (bounds_.min[a] < window.min[a] || bounds_.max[a] > window.max[a]) continue;
    if (bounds_.size()[a] < domain().spacing) continue;
    fitted.min[a] = bounds_.min[a];
    fitted.max[a] = bounds_.max[a];
  }
  return fitted;
}

bool MeshRegion::is_in_an_image(const Point& x) const {
  for (int a = 0; a < 3; ++a) {
    const Point period = domain().box.size()[a] * Tensor::identity(3).row[a];
    if (domain().periodic[a] && (contains(x + period) || contains(x - period))) return true;
  }
  return false;
}

const std::array<MeshRegion::Facing, 6>& MeshRegion::facings() const {
  std::call_once(found_facets_, [&] {
    const double probe = std::max(1e-3 * domain().spacing, 4 * overshoot());
    for (Facet& facet : volume_.exposed_facets(probe)) {
      if (is_in_an_image(facet.centroid() + probe * facet.normal)) continue;
      facings_[facing_of(facet.normal)].facets.push_back(std::move(facet));
    }
    for (Facing& facing : facings_) {
      std::vector<Box> boxes;
      for (const Facet& facet : facing.facets) boxes.push_back(facet.bounds());
      facing.tree = BoxTree(boxes);
    }
  });
  return facings_;
}

/// At a point of the surface: the sum of the different normals there.
Point MeshRegion::normal_at(const Point& x) const {
  std::vector<Point> normals;
  Point sum{};
  for (const Facing& facing : facings()) {
    facing.tree.for_each_in(widened({x, x}, overshoot()), [&](std::size_t k) {
      const Facet& facet = facing.facets[k];
      const auto is_like = [&](const Point& n) { return dot(n, facet.normal) > sharp_edge_cosine; };
      if (norm(facet.nearest(x) - x) > overshoot() || std::ranges::any_of(normals, is_like)) return;
      sum = sum + normals.emplace_back(facet.normal);
    });
  }
  return sum;
}

std::vector<Foot> MeshRegion::feet(const Point& x, double reach) const {
  std::vector<Foot> all;
  for (const Facing& facing : facings()) {
    const auto found = facing.tree.nearest(
        x, reach, [&](std::size_t k) { return norm(facing.facets[k].nearest(x) - x); });
    if (!found) continue;
    const Facet& facet = facing.facets[found->item];
    const Point foot = facet.nearest(x);
    const bool on_edge = norm(cross(x - foot, facet.normal)) > overshoot();
    const Point normal = on_edge ? normal_at(foot) : facet.normal;
    all.push_back({foot, norm(normal) > 0 ? unit(normal) : facet.normal});
  }
  return all;
}

/// Where solids overlap, a facet may reach a little way into the other, and needs a longer step.
std::vector<Point> MeshRegion::crossings(const Point& x, double reach) const {
  const bool inside = contains(x);
  std::vector<Point> all;
  for (const Foot& foot : feet(x, reach)) {
    const Point ahead = (inside ? 1 : -1) * foot.normal;
    const Point onward = foot.x == x ? ahead : unit(foot.x - x);
    const double far_step = 0.01 * domain().spacing;
    const std::array steps{overshoot() * ahead, overshoot() * onward, far_step * ahead,
                           far_step * onward};
    const auto* step =
        std::ranges::find_if(steps, [&](const Point& s) { return contains(foot.x + s) != inside; });
    all.push_back(foot.x + (step == steps.end() ? steps[0] : *step));
  }
  return all;
}

std::vector<SurfaceSample> MeshRegion::surface(const Box& window) const {
  std::vector<Facet> facets;
  for (const Facing& facing : facings()) {
    facets.insert(facets.end(), facing.facets.begin(), facing.facets.end());
  }
  std::vector<SurfaceSample> samples = sample_facets(std::move(facets), window, domain());
  parallel_for(samples.size(), [&](std::size_t s) {
    const Point mean = samples[s].x;
    double reach = domain().spacing;
    for (const Facing& facing : facings()) {
      const auto found = facing.tree.nearest(mean, reach, [&](std::size_t k) {
        const Facet& facet = facing.facets[k];
        return dot(facet.normal, samples[s].normal) > 0.5 ? norm(facet.nearest(mean) - mean)
                                                          : Box::far;
      });
      if (!found) continue;
      samples[s].x = facing.facets[found->item].nearest(mean);
      reach = found->distance;
    }
  });
  return samples;
}

}  // namespace sphi::solver
