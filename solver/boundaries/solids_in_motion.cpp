// The part of Solids that follows the walls' motion.
#include "solver/boundaries/solids.hpp"

namespace sphi::solver {

void Solids::move_to(double time) {
  for (std::size_t wall = 0; wall < walls_.size(); ++wall) {
    if (!moves(wall)) continue;
    const Pose now = motions_[wall]->at(time);
    if (time_) motions_[wall]->require_continuous(poses_[wall], now, time - *time_, time);
    poses_[wall] = now;
  }
  time_ = time;
}

void Solids::take_rates_of(double time) {
  for (std::size_t wall = 0; wall < walls_.size(); ++wall) {
    if (!moves(wall)) continue;
    const Pose then = motions_[wall]->at(time);
    Pose& pose = poses_[wall];
    pose.velocity = then.velocity;
    pose.acceleration = then.acceleration;
    pose.spin = then.spin;
    pose.spin_rate = then.spin_rate;
  }
}

Point Solids::image_near(Point x, const Point& center) const {
  for (int a = 0; a < domain_.dim; ++a) {
    const double period = domain_.box.size()[a];
    if (domain_.periodic[a]) x[a] += period * std::round((center[a] - x[a]) / period);
  }
  return x;
}

bool Solids::in_domain(const Point& x, double margin) const {
  if (domain_.holds(x, margin)) return true;
  for (std::size_t wall = 0; wall < walls_.size(); ++wall) {
    if (walls_[wall].solid_outside && domain_.holds(at_start(wall, x), margin)) return true;
  }
  return false;
}

bool Solids::other_body_covers(std::size_t wall, const Point& x, const Point& n) const {
  const auto cover = wall_at(domain_.wrap(x + 0.05 * domain_.spacing * n));
  return cover && body_of(*cover) != body_of(wall);
}

std::vector<std::vector<std::size_t>> Solids::bodies() const {
  std::vector<std::vector<std::size_t>> by_body(walls_.size() + 1);
  for (std::size_t wall = 0; wall < walls_.size(); ++wall) by_body[body_[wall]].push_back(wall);
  std::erase_if(by_body, [](const auto& walls) { return walls.empty(); });
  return by_body;
}

Solids Solids::alone(std::span<const std::size_t> walls) const {
  Solids part = *this;
  if (!moves()) return part;
  part.walls_.clear();
  part.regions_.clear();
  part.motions_.assign(walls.size(), nullptr);
  part.poses_.assign(walls.size(), {});
  part.body_.assign(walls.size(), 0);
  part.surface_.reset();
  for (const std::size_t wall : walls) {
    part.walls_.push_back(walls_[wall]);
    part.regions_.push_back(regions_[wall]);
    if (!moves(wall) || walls_[wall].solid_outside) continue;
    // What starts outside the domain may come in, from up to the domain's own size away.
    const Box bounds = regions_[wall]->bounds(domain_.box);
    for (int a = 0; a < domain_.dim; ++a) {
      if (domain_.periodic[a]) continue;
      const double size = domain_.box.size()[a];
      Box& box = part.domain_.box;
      box.min[a] = std::min(box.min[a], std::max(bounds.min[a], domain_.box.min[a] - size));
      box.max[a] = std::max(box.max[a], std::min(bounds.max[a], domain_.box.max[a] + size));
    }
  }
  return part;
}

}  // namespace sphi::solver
