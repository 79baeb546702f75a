#pragma once

#include <fmt/ranges.h>

#include <numbers>

#include "solver/shapes/region.hpp"
#include "tests/solver/fixtures.hpp"

namespace sphi::solver::shapes {

inline constexpr double pi = std::numbers::pi;

inline Domain unit_domain(int dim, double spacing, std::array<bool, 3> periodic = {}) {
  return {dim, {{0, 0, 0}, {1, 1, dim == 3 ? 1.0 : 0.0}}, periodic, spacing};
}

inline auto formula(const std::string& text, const Domain& domain) {
  return make_region(Field(text, {}, "test"), domain);
}

inline std::vector<SurfaceSample> surface_of(const std::shared_ptr<const Region>& region) {
  return region->surface(region->domain().box);
}

inline double area_of(const std::vector<SurfaceSample>& samples) {
  double area = 0;
  for (const SurfaceSample& sample : samples) area += sample.area;
  return area;
}

inline double trace(const Tensor& T) { return T.row[0][0] + T.row[1][1] + T.row[2][2]; }

/// Compares distances, normals and crossings with those of an exact shape, all over the domain.
inline void expect_same_distances(const Region& region, const Region& exact, int points) {
  std::mt19937_64 random(3);  // NOLINT(cert-msc51-cpp)
  const Domain& domain = region.domain();
  for (int k = 0; k < points; ++k) {
    Point x = domain.box.min;
    for (int a = 0; a < domain.dim; ++a) x[a] += std::ldexp(random() >> 11U, -53);
    SCOPED_TRACE(fmt::format("at {}", fmt::join(x, ", ")));
    const NearestPoint found = region.nearest(x).value();
    const NearestPoint expected = exact.nearest(x).value();
    EXPECT_NEAR(found.distance, expected.distance, region.overshoot());
    EXPECT_LT(norm(found.normal - expected.normal), 1e-6);
    const Point across =
        std::ranges::min(region.crossings(x, 1), {}, [&](const Point& to) { return norm(to - x); });
    EXPECT_NE(region.contains(across), region.contains(x));
  }
}

/// Each piece has about Δx², and its nearest neighbour is about Δx away.
inline void expect_even(const std::vector<SurfaceSample>& samples, double spacing) {
  for (const SurfaceSample& sample : samples) {
    double nearest = Box::far;
    for (const SurfaceSample& other : samples) {
      if (&other != &sample) nearest = std::min(nearest, norm(other.x - sample.x));
    }
    EXPECT_NEAR(nearest / spacing, 0.95, 0.35);
    EXPECT_NEAR(sample.area / (spacing * spacing), 1, 0.4);
  }
}

}  // namespace sphi::solver::shapes
