#pragma once

#include "solver/shapes/region.hpp"

namespace sphi::solver {

class SphereRegion final : public Region {
 public:
  SphereRegion(const Sphere& sphere, const Domain& domain) : Region(domain), sphere_(sphere) {}

  bool contains(const Point& x) const override {
    return norm(x - sphere_.center) <= sphere_.radius;
  }

  std::vector<Point> crossings(const Point& x, double /*reach*/) const override {
    const Point outward = x == sphere_.center ? Point{1, 0, 0} : unit(x - sphere_.center);
    const double step = contains(x) ? overshoot() : -overshoot();
    return {sphere_.center + (sphere_.radius + step) * outward};
  }

 private:
  Box bounds(const Box& /*window*/) const override {
    const Point half = sphere_.radius * Point{1, 1, 1};
    return {sphere_.center - half, sphere_.center + half};
  }

  Sphere sphere_;
};

}  // namespace sphi::solver
