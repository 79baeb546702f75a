#pragma once

#include <numbers>

#include "solver/shapes/region.hpp"

namespace sphi::solver {

class SphereRegion final : public Region {
 public:
  SphereRegion(const Sphere& sphere, const Domain& domain) : Region(domain), sphere_(sphere) {}

  bool contains(const Point& x) const override {
    return norm(x - sphere_.center) <= sphere_.radius;
  }

  std::vector<Foot> feet(const Point& x, double /*reach*/) const override {
    const Point outward = x == sphere_.center ? Point{1, 0, 0} : unit(x - sphere_.center);
    return {{sphere_.center + sphere_.radius * outward, outward}};
  }

  /// Equal arcs in 2D, and a Fibonacci spiral in 3D.
  std::vector<SurfaceSample> surface(const Box& window) const override {
    constexpr double pi = std::numbers::pi;
    const int dim = domain().dim;
    const double R = sphere_.radius;
    const double area = std::array{2.0, 2 * pi * R, 4 * pi * R * R}[dim - 1];
    const double count = std::round(area / std::pow(domain().spacing, dim - 1));
    std::vector<SurfaceSample> samples;
    // Of a spiral, only the turns at the window's heights.
    const auto index_at = [&](double height, double margin) {
      const double index =
          dim == 3 ? (1 - (height - sphere_.center[2]) / R) * count / 2 + margin : margin * count;
      return static_cast<std::size_t>(std::clamp(index, 0.0, count));
    };
    const std::size_t end = index_at(window.min[2], 2);
    for (std::size_t k = index_at(window.max[2], -2); k < end; ++k) {
      const double place = static_cast<double>(k) + 0.5;
      const double z = dim == 3 ? 1 - 2 * place / count : 0;
      const double angle = 2 * pi * place / (dim == 3 ? std::numbers::phi : count);
      const double ring = std::sqrt(1 - z * z);
      const Point n = dim == 1 ? Point{1 - place, 0, 0}
                               : Point{ring * std::cos(angle), ring * std::sin(angle), z};
      if (!is_within(window, sphere_.center + R * unit(n))) continue;
      samples.push_back({sphere_.center + R * unit(n), unit(n),
                         1 / R * (Tensor::identity(dim) - Tensor::outer(unit(n), unit(n))),
                         area / count});
    }
    return samples;
  }

  Box bounds(const Box& /*window*/) const override {
    const Point half = sphere_.radius * Point{1, 1, 1};
    return {sphere_.center - half, sphere_.center + half};
  }

 private:
  Sphere sphere_;
};

}  // namespace sphi::solver
