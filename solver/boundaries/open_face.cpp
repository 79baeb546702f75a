#include "solver/boundaries/open_face.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>

namespace sphi::solver {

OpenFace::OpenFace(const BoundarySetting& setting, std::size_t index)
    : settings_(setting.settings),
      opening_(settings_.openings[index]),
      solids_(setting.solids),
      sides_(setting.sides),
      interpolator_(setting.interpolator),
      exchange_(setting.slots.neighborhood().exchange()),
      dx_(settings_.domain.spacing),
      viscosity_(settings_.fluid.viscosity + setting.discretization.artificial_viscosity()),
      layers_(
          static_cast<int>(std::ceil(setting.discretization.interaction_radius() / dx_ - 1e-9))),
      buffer_layers_(
          std::max(layers_, setting.discretization.extends_walls()
                                ? static_cast<int>(std::lround(setting.extender.radius() / dx_))
                                : 0)),
      lanes_(open_lanes(settings_, opening_, solids_, layers_ * dx_)),
      edge_lanes_(edge_lanes(settings_, index, solids_, layers_ * dx_)),
      lane_search_(settings_.domain, positions_of(lanes_), 2 * dx_),
      heights_(opening_.velocity ? 1 : layers_ + 1) {
  if (settings_.domain.box.size()[opening_.axis] < deep_height() + dx_) {
    throw InputError(fmt::format("{}: the domain must be at least {:g} long in front of this face",
                                 opening_.place, deep_height() + dx_));
  }
  for (const Lane& lane : lanes_) {
    given_at(lane.x);  // throws if it cannot hold
    for (std::size_t k = heights_; k-- > 0;) {
      sections_.points.push_back(
          opening_.at_depth(lane.x, static_cast<double>(k) * dx_ - deep_height()));
    }
  }
}

Buffer OpenFace::first_buffer() const {
  Buffer buffer{{}, {}, std::vector(lanes_.size(), 0.5)};
  for (const Lane& lane : lanes_) {
    for (int k = 0; k < buffer_layers_; ++k) {
      buffer.x.push_back(opening_.at_depth(lane.x, (k + 0.5) * dx_));
      buffer.volume.push_back(lane.area * dx_);
    }
  }
  return buffer;
}

void OpenFace::place(const Buffer& buffer, std::vector<Point>& ghosts) {
  if (buffer.phase.size() != lanes_.size()) {
    throw InputError(opening_.place + ": the checkpoint's buffer does not fit this opening");
  }
  x_ = buffer.x;
  volume_ = buffer.volume;
  for (const Lane& lane : edge_lanes_) {
    for (int k = 0; k < buffer_layers_; ++k) {
      x_.push_back(opening_.at_depth(lane.x, (k + 0.5) * dx_));
      volume_.push_back(lane.area * dx_);
    }
  }
  first_ghost_ = ghosts.size();
  ghosts.insert(ghosts.end(), x_.begin(), x_.end());
  mirrors_.points.resize(x_.size());
  lane_of_.resize(x_.size());
  parallel_for(x_.size(), [&](std::size_t k) {
    mirrors_.points[k] = opening_.at_depth(x_[k], -mirror_height(opening_.depth(x_[k])));
    lane_of_[k] = opening_.velocity ? nearest_lane(x_[k]) : 0;
  });
}

std::size_t OpenFace::nearest_lane(const Point& x) const {
  const Point s = opening_.at_depth(x, 0);
  if (const auto near = lane_search_.nearest(s)) return near->first;
  const auto distance = [&](const Lane& lane) { return norm(lane.x - s); };
  return std::ranges::min_element(lanes_, {}, distance) - lanes_.begin();
}

GhostRange OpenFace::range(const Slots& slots) const {
  return {slots.neighborhood().first_buffer_point() + first_ghost_, x_.size()};
}

void OpenFace::watch(Territory& territory) const {
  mirrors_.watch(exchange_, territory);
  sections_.watch(exchange_, territory);
}

void OpenFace::find_fluid(const Slots& slots) {
  const std::size_t first_buffer = slots.first_ghost() + slots.neighborhood().first_buffer_point();
  mirrors_.find_fluid(slots, sides_, first_buffer + first_ghost_);
  sections_.find_fluid(slots, sides_, first_buffer);
}

FlowValues OpenFace::given_at(const Point& x) const {
  const Box& box = settings_.domain.box;
  Point s = opening_.at_depth(x, 0);
  for (int a = 0; a < settings_.domain.dim; ++a) s[a] = std::clamp(s[a], box.min[a], box.max[a]);
  const FlowValues given{opening_.velocity ? (*opening_.velocity)(s, time_) : Point{}, 0,
                         opening_.pressure(s, time_)};
  const Fluid& fluid = settings_.fluid;
  if (norm(given.u) < fluid.sound_speed / 2 && fluid.bulk_modulus(given.p) > fluid.stiffness() / 10)
    return given;
  throw InputError(fmt::format("{}: at t = {:g}, the given {}; raise fluid.sound_speed",
                               opening_.place, time_,
                               opening_.velocity ? "speed is above half that of sound"
                                                 : "pressure is too low for the fluid to bear"));
}

/// Where no fluid is near, it is taken to rest.
FlowValues OpenFace::flow_in(const Records& values, std::size_t row) const {
  const int dim = settings_.domain.dim;
  if (values.row(row)[InterpolatedColumns(dim).found] == 0) return {{}, settings_.fluid.density, 0};
  return FlowValues::from_row(values.row(row), dim);
}

void OpenFace::read_sections(const Slots& slots, double time) {
  time_ = time;
  sections_.read(slots, interpolator_, slots.rows(), SlotColumns(slots.dim()).u, at_sections_);
  lane_speed_.resize(lanes_.size());
  lane_slope_.resize(lanes_.size());
  for (std::size_t n = 0; n < lanes_.size(); ++n) {
    const Point u =
        opening_.velocity ? given_at(lanes_[n].x).u : flow_in(at_sections_, n * heights_).u;
    lane_speed_[n] = dot(opening_.outward, u);
    if (opening_.velocity) lane_slope_[n] = inward_pressure_slope(lanes_[n].x);
  }
  sum_sections();
}

void OpenFace::sum_sections() {
  sums_ = {std::vector(heights_, 0.0), std::vector(heights_, 0.0)};
  for (std::size_t n = 0; n < lanes_.size() && !opening_.velocity; ++n) {
    const double area = lanes_[n].area;
    const double given = given_at(lanes_[n].x).p;
    sums_.area += area;
    for (std::size_t k = 0; k < heights_; ++k) {
      const FlowValues flow = flow_in(at_sections_, n * heights_ + k);
      sums_.p[k] += area * (flow.p - given);
      sums_.flux[k] +=
          area * settings_.fluid.sound_speed * flow.rho * dot(opening_.outward, flow.u);
    }
  }
}

double OpenFace::given_inflow() const {
  double inflow = 0;
  for (std::size_t n = 0; n < lanes_.size() && opening_.velocity; ++n)
    inflow -= lanes_[n].area * lane_speed_[n];
  return inflow;
}

OpenFace::Column OpenFace::column(std::size_t ghost) const {
  return {flow_in(at_mirrors_, ghost), given_[ghost], lane_slope_[lane_of_[ghost]]};
}

/// ρ n·(b − ∂u/∂t − u·∇u + ν ∇²u) of the given velocity, by central differences. ∂u_n/∂n follows
/// from ∇·u = 0, and ∂²u_n/∂n² is left out. A slope taken from the fluid would amplify sound.
double OpenFace::inward_pressure_slope(const Point& s) const {
  const Point n = -1 * opening_.outward;
  const VectorField& velocity = *opening_.velocity;
  const Point u = velocity(s, time_);
  const double later = time_ + dx_ / settings_.fluid.sound_speed;
  const double earlier = std::max(2 * time_ - later, 0.0);
  double acceleration = dot(n, velocity(s, later) - velocity(s, earlier)) / (later - earlier);
  double laplacian = 0;
  const double step = dx_ / 8;
  for (int a = 0; a < settings_.domain.dim; ++a) {
    if (a == opening_.axis) continue;
    Point along{};
    along[a] = step;
    const Point ahead = velocity(s + along, time_);
    const Point behind = velocity(s - along, time_);
    acceleration += (u[a] * dot(n, ahead - behind) - dot(n, u) * (ahead - behind)[a]) / (2 * step);
    laplacian += dot(n, ahead + behind - 2 * u) / (step * step);
  }
  // A kink in the given profile counts as a bend over one spacing.
  const double most = 4 * norm(u) / (dx_ * dx_);
  const Point source = settings_.source ? settings_.source->velocity(s, time_) : Point{};
  return settings_.fluid.density * (dot(n, settings_.body_force(s, time_) + source) - acceleration +
                                    viscosity_ * std::clamp(laplacian, -most, most));
}

/// What is given is odd about the face. The rest is even, but for the slope of the pressure.
FlowValues OpenFace::extend(const Column& column, double depth) const {
  const auto& [mirror, given, pressure_slope] = column;
  const Fluid& fluid = settings_.fluid;
  const double m = mirror_height(depth);
  FlowValues ghost = mirror;
  if (opening_.velocity) {
    ghost.u = given.u + depth / m * (given.u - mirror.u);
    ghost.p -= (depth + m) * pressure_slope;
  } else {
    const Sound sound = sound_(depth, m);
    ghost.u = mirror.u + sound.u * opening_.outward;
    ghost.p = given.p + depth / m * (given.p - mirror.p) + sound.p;
  }
  // What enters lies on the isentrope of the fluid at rest; what leaves keeps its entropy.
  const bool enters = dot(opening_.outward, opening_.velocity ? given.u : mirror.u) < 0;
  ghost.rho =
      enters
          ? fluid.density_at(ghost.p)
          : mirror.rho * (1 + (ghost.p - mirror.p) / fluid.bulk_modulus((ghost.p + mirror.p) / 2));
  return ghost;
}

void OpenFace::fill_flow(Slots& slots, SoundAt sound) {
  sound_ = std::move(sound);
  mirrors_.read(slots, interpolator_, slots.rows(), SlotColumns(slots.dim()).u, at_mirrors_);
  given_.resize(x_.size());
  parallel_for(x_.size(), [&](std::size_t k) { given_[k] = given_at(x_[k]); });
  slots.for_each_ghost(range(slots), [&](std::size_t slot, std::size_t k) {
    extend(column(k), opening_.depth(x_[k])).to_slot(slots, slot, x_[k], volume_[k]);
  });
}

void OpenFace::fill_stress(const Slots& slots, Records& rows) {
  mirrors_.read(slots, interpolator_, rows, 0, derived_mirrors_);
  slots.for_each_ghost(range(slots), [&](std::size_t slot, std::size_t k) {
    to_isotropic(*derived_mirrors_.row(k), rows.row(slot), slots.dim());
  });
}

void OpenFace::advance(Buffer& buffer, double dt, Particles& particles) const {
  Buffer next{{}, {}, buffer.phase};
  const auto keep = [&](const Point& x, double volume) {
    next.x.push_back(x);
    next.volume.push_back(volume);
  };
  for (std::size_t k = 0; k < buffer.x.size(); ++k) {
    const Column front = column(k);
    const double speed = dot(opening_.outward, opening_.velocity ? front.given.u : front.mirror.u);
    const Point x = buffer.x[k] + dt * speed * opening_.outward;
    const double depth = opening_.depth(x);
    if (depth < 0) {
      const FlowValues flow = extend(front, depth);
      if (exchange_.owner(x) == exchange_.rank()) {
        particles.add(x, flow.u, flow.rho, flow.p, flow.rho * buffer.volume[k]);
      } else {
        ++particles.next_id;
      }
    } else if (depth <= buffer_layers_ * dx_) {
      keep(x, buffer.volume[k]);
    }
  }
  for (std::size_t n = 0; n < lanes_.size(); ++n) {
    if (solids_.moves() && solids_.wall_at(opening_.at_depth(lanes_[n].x, -dx_ / 4))) {
      throw RunError(fmt::format("{}: a moving wall has reached this face at t = {:g}",
                                 opening_.place, time_));
    }
    double& phase = next.phase[n];
    phase += dt * lane_speed_[n] / dx_;
    if (phase <= 0)
      keep(opening_.at_depth(lanes_[n].x, (buffer_layers_ + phase) * dx_), lanes_[n].area * dx_);
    phase -= std::ceil(phase) - 1;
  }
  buffer = std::move(next);
}

}  // namespace sphi::solver
