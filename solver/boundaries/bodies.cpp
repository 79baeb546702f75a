#include "solver/boundaries/bodies.hpp"

#include "solver/base/parallel.hpp"

namespace sphi::solver {
namespace {

Outlook turned_outlook(const Pose& pose, Outlook sides) {
  for (Side& side : sides) side = {pose.rotation * side.to_face, pose.rotation * side.normal};
  return sides;
}

template <class Item>
void append(std::vector<Item>& all, std::vector<Item> more) {
  if (all.empty()) all.swap(more);
  all.insert(all.end(), more.begin(), more.end());
}

}  // namespace

Bodies::Bodies(const Solids& solids, double reach, double depth, double sight)
    : solids_(solids), reach_(reach) {
  Placed standing_in;
  for (const std::vector<std::size_t>& walls : solids.bodies()) {
    Body& body = bodies_.emplace_back(Body{walls, solids.alone(walls)});
    const ThinWalls& thin = body.thin.emplace(body.alone, reach, sight);
    const auto add = [&](Placed& placed, std::vector<Dummy> dummies) {
      if (!thin.empty()) placed.outlooks.resize(placed.dummies.size());
      for (Dummy& dummy : dummies) {
        if (!thin.empty()) placed.outlooks.push_back(thin.outlook(dummy));
        body.radius = std::max(body.radius, norm(dummy.surface - solids.walls()[walls[0]].pivot));
        dummy.wall = dummy.carrier = walls[dummy.wall];
      }
      append(placed.dummies, std::move(dummies));
    };
    std::vector<Dummy> own = body.alone.dummies(depth);
    for (Patch patch : body.alone.surface().patches()) {
      patch.wall = walls[patch.wall];
      const Wall& wall = solids.walls()[patch.wall];
      if (solids.moves() || !wall.is_at_rest() || !wall.name.empty()) patches_.push_back(patch);
    }
    if (!thin.empty()) {
      for (StandIn& one : find_stand_ins(body.alone, thin, own, depth)) {
        add(standing_in, {one.dummy});
        now_.audiences.push_back(std::move(one.audience));
      }
    }
    add(now_, std::move(own));
    body.alone.forget_surface();
  }
  if (!now_.outlooks.empty()) now_.outlooks.resize(now_.dummies.size());
  append(now_.dummies, std::move(standing_in.dummies));
  append(now_.outlooks, std::move(standing_in.outlooks));
  now_.dummies.shrink_to_fit();
  if (solids.moves()) first_ = now_;
}

void Bodies::follow_solids() {
  parallel_for(first_.dummies.size(), [&](std::size_t k) {
    Dummy& dummy = now_.dummies[k] = first_.dummies[k];
    if (solids_.moves(dummy.wall)) {
      const Pose& pose = solids_.pose(dummy.wall);
      dummy.x = pose.forward(dummy.x);
      dummy.surface = pose.forward(dummy.surface);
      dummy.curvature = pose.turned(dummy.curvature);
      dummy.normal_part = pose.turned(dummy.normal_part);
      if (has_thin_walls()) now_.outlooks[k] = turned_outlook(pose, first_.outlooks[k]);
      if (k >= first_stand_in()) {
        const Audience& audience = first_.audiences[k - first_stand_in()];
        now_.audiences[k - first_stand_in()] = {turned_outlook(pose, audience.hidden),
                                                turned_outlook(pose, audience.divide),
                                                audience.beyond_divide};
      }
    }
    if (bodies_.size() > 1) meet_other_bodies(dummy);
  });
}

/// Where two bodies overlap, the first fills the place. Where one covers a dummy's point of the
/// surface, as a piston covers the floor, the dummy turns to the nearest open point.
void Bodies::meet_other_bodies(Dummy& dummy) const {
  const Domain& domain = solids_.domain();
  const Point n = dummy.normal();
  const Point front = domain.wrap(dummy.surface + 1e-3 * domain.spacing * n);
  std::optional<std::size_t> cover;
  for (std::size_t wall = 0; wall < solids_.walls().size(); ++wall) {
    if (solids_.body_of(wall) == solids_.body_of(dummy.wall)) continue;
    if (solids_.body_of(wall) < solids_.body_of(dummy.wall) &&
        solids_.holds(wall, domain.wrap(dummy.x))) {
      dummy.volume = 0;
    }
    if (!cover && solids_.holds(wall, front)) cover = wall;
  }
  if (!cover) return;
  const Point x = domain.wrap(dummy.x);
  const std::optional<Point> open = solids_.nearest_open_point(x, reach_);
  if (!open || *open == x) return;
  dummy.surface = dummy.x + (*open - x);
  dummy.curvature = {};
  dummy.is_covered = true;
  // Behind the corner of the two, slip reverses the velocity along both normals.
  const Point towards = dummy.normal();
  const Point across = towards - dot(towards, n) * n;
  const bool in_corner = dot(towards, n) > 0.01 && norm(across) > 0.01;
  dummy.normal_part = in_corner ? Tensor::outer(n, n) + Tensor::outer(unit(across), unit(across))
                                : Tensor::outer(towards, towards);
  if (!solids_.moves(dummy.wall)) dummy.carrier = *cover;
}

Outlook Bodies::outlook(const Point& x) const {
  Outlook all;
  for (const Body& body : bodies_) {
    if (!body.thin || body.thin->empty()) continue;
    const std::size_t wall = body.walls[0];
    const Outlook own =
        turned_outlook(solids_.pose(wall), body.thin->outlook(solids_.at_start(wall, x)));
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

double Bodies::speed_past(const Fields& fluid) const {
  double fastest = 0;
  for (const Body& body : bodies_) {
    const Pose& pose = solids_.pose(body.walls[0]);
    const double of_fluid =
        parallel_max(fluid.size(), [&](std::size_t i) { return norm(fluid.u(i) - pose.velocity); });
    fastest = std::max(fastest, of_fluid + norm(pose.spin) * body.radius);
  }
  return fastest;
}

}  // namespace sphi::solver
