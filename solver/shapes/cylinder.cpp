#include "solver/shapes/cylinder.hpp"

#include <numbers>

#include "solver/shapes/algebra.hpp"

namespace sphi::solver {

CylinderRegion::CylinderRegion(Cylinder cylinder, const Domain& domain)
    : Region(domain), radius_(cylinder.radius) {
  axis_ = unit(cylinder.to - cylinder.from);
  // One that lies along a periodic axis and spans it is one period long, so that its rings fit.
  for (int a = 0; a < 3; ++a) {
    const double length = std::abs(cylinder.to[a] - cylinder.from[a]);
    if (!domain.periodic[a] || std::abs(axis_[a]) < 1 - 1e-15 || length < domain.box.size()[a]) {
      continue;
    }
    cylinder.from[a] = axis_[a] > 0 ? domain.box.min[a] : domain.box.max[a];
    cylinder.to[a] = axis_[a] > 0 ? domain.box.max[a] : domain.box.min[a];
  }
  from_ = cylinder.from;
  length_ = norm(cylinder.to - cylinder.from);
}

bool CylinderRegion::contains(const Point& x) const {
  const double along = dot(x - from_, axis_);
  const double slack = overshoot() / 4;  // leaves no gap between periodic images
  return along >= -slack && along <= length_ + slack && norm(x - from_ - along * axis_) <= radius_;
}

std::vector<Foot> CylinderRegion::feet(const Point& x, double /*reach*/) const {
  const double along = dot(x - from_, axis_);
  const Point radial = x - from_ - along * axis_;
  const double r = norm(radial);
  const Point outward = r > overshoot() ? 1 / r * radial : perpendicular_to(axis_);
  std::vector<Foot> all;
  if (along >= 0 && along <= length_) {
    all.push_back({from_ + along * axis_ + radius_ * outward, outward});
  }
  for (const auto& [end, normal] : {std::pair{0.0, -1 * axis_}, std::pair{length_, axis_}}) {
    const Point center = from_ + end * axis_;
    all.push_back(r <= radius_ ? Foot{center + radial, normal}
                               : Foot{center + radius_ * outward, unit(normal + outward)});
  }
  return all;
}

std::vector<SurfaceSample> CylinderRegion::surface(const Box& window) const {
  constexpr double turn = 2 * std::numbers::pi;
  const auto pieces = [&](double length) {
    return std::max(1L, std::lround(length / domain().spacing));
  };
  const Point e1 = perpendicular_to(axis_);
  const Point e2 = cross(axis_, e1);
  std::vector<SurfaceSample> samples;
  const auto add_ring = [&](double along, double r, double width, std::optional<Point> end_normal) {
    const Point center = from_ + along * axis_;
    if (std::abs(norm(center - window.center()) - r) > norm(window.size())) return;
    const long count = pieces(turn * r);
    for (long k = 0; k < count; ++k) {
      const double angle = turn * (k + 0.5) / count;
      const Point outward = std::cos(angle) * e1 + std::sin(angle) * e2;
      const Point around = cross(axis_, outward);
      const SurfaceSample sample{center + r * outward, end_normal.value_or(outward),
                                 (end_normal ? 0 : 1 / r) * Tensor::outer(around, around),
                                 turn * r * width / count};
      if (is_within(window, sample.x)) samples.push_back(sample);
    }
  };
  const double length = length_ / pieces(length_);
  for (long k = 0; k < pieces(length_); ++k) add_ring((k + 0.5) * length, radius_, length, {});
  const double width = radius_ / pieces(radius_);
  for (long k = 0; k < pieces(radius_); ++k) {
    add_ring(0, (k + 0.5) * width, width, -1 * axis_);
    add_ring(length_, (k + 0.5) * width, width, axis_);
  }
  return samples;
}

Box CylinderRegion::bounds(const Box& /*window*/) const {
  Point half{};
  for (int a = 0; a < 3; ++a) half[a] = radius_ * std::sqrt(std::max(1 - axis_[a] * axis_[a], 0.0));
  Box box;
  for (const Point& end : {from_, from_ + length_ * axis_}) box.merge({end - half, end + half});
  return box;
}

}  // namespace sphi::solver
