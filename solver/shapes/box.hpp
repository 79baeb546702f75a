#pragma once

#include "solver/shapes/region.hpp"

namespace sphi::solver {

/// A box has no sides along a periodic axis that it spans.
class BoxRegion final : public Region {
 public:
  BoxRegion(const Box& box, const Domain& domain) : Region(domain), box_(box) {}

  bool contains(const Point& x) const override {
    for (int a = 0; a < domain().dim; ++a) {
      if (!spans_period(a) && (x[a] < box_.min[a] || x[a] > box_.max[a])) return false;
    }
    return true;
  }

  std::vector<Foot> feet(const Point& x, double /*reach*/) const override {
    Foot clamped{x, {}};
    std::vector<Foot> faces;
    for (int a = 0; a < domain().dim; ++a) {
      if (spans_period(a)) continue;
      clamped.x[a] = std::clamp(x[a], box_.min[a], box_.max[a]);
      if (clamped.x[a] != x[a]) clamped.normal[a] = x[a] < box_.min[a] ? -1 : 1;
      for (const auto& [face, outward] : {std::pair{box_.min[a], -1}, std::pair{box_.max[a], 1}}) {
        Foot& foot = faces.emplace_back(Foot{x, {}});
        foot.x[a] = face;
        foot.normal[a] = outward;
      }
    }
    if (contains(x)) return faces;
    return {{clamped.x, unit(clamped.normal)}};
  }

  std::vector<Point> crossings(const Point& x, double /*reach*/) const override {
    const double step = overshoot();
    Point clamped = x;
    std::vector<Point> faces;
    for (int a = 0; a < domain().dim; ++a) {
      if (spans_period(a)) continue;
      clamped[a] = std::min(std::max(x[a], box_.min[a] + step), box_.max[a] - step);
      for (const double face : {box_.min[a] - step, box_.max[a] + step}) {
        faces.emplace_back(x)[a] = face;
      }
    }
    return contains(x) ? faces : std::vector{clamped};
  }

  /// A box keeps all of its own lattice, even beyond the domain.
  Lattice fluid_lattice() const override { return {box_, domain().dim, domain().spacing}; }

  /// The axes along which the box has periodic images.
  std::array<bool, 3> repeats() const {
    std::array<bool, 3> axes = domain().periodic;
    for (int a = 0; a < domain().dim; ++a) axes[a] = axes[a] && !spans_period(a);
    return axes;
  }

  Box bounds(const Box& /*window*/) const override { return box_; }

  /// A face far beyond the domain is never met, so the lattice need not fit it.
  Box fitted_box(const Box& window) const override {
    Box fitted = domain().box;
    for (int a = 0; a < domain().dim; ++a) {
      if (spans_period(a)) continue;
      const bool low = box_.min[a] >= window.min[a];
      const bool high = box_.max[a] <= window.max[a];
      if (low) fitted.min[a] = box_.min[a];
      if (high) fitted.max[a] = box_.max[a];
      if (low && !high) fitted.max[a] = fitted.min[a] + domain().spacing;
      if (high && !low) fitted.min[a] = fitted.max[a] - domain().spacing;
    }
    return fitted;
  }

 private:
  bool spans_period(int a) const {
    return domain().periodic[a] && box_.size()[a] >= domain().box.size()[a] - overshoot();
  }

  Box box_;
};

}  // namespace sphi::solver
