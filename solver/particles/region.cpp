#include "solver/particles/region.hpp"

#include <numbers>
#include <sphi/error.hpp>

#include "support/csv.hpp"

namespace sphi::solver {
namespace {

/// How far beyond a surface a crossing lies, in spacings.
constexpr double overshoot = 1e-9;
/// The radius over which a file's particles are smoothed into a body, in spacings.
constexpr double body_radius = 2.5;

Point unit(const Point& v) { return 1 / norm(v) * v; }

double body_weight(double distance_in_spacings) {
  return std::pow(std::max(1 - std::pow(distance_in_spacings / body_radius, 2), 0.0), 4);
}

std::vector<Point> read_positions(const std::filesystem::path& file, const Domain& domain) {
  const std::vector<std::string> axes = {"x", "y", "z"};
  const auto csv = support::Csv::read(file, {axes.begin(), axes.begin() + domain.dim});
  if (csv.rows() == 0) throw InputError(file.string() + ": holds no particle");
  std::vector<Point> points(csv.rows());
  for (int a = 0; a < domain.dim; ++a) {
    const std::vector<double> column = csv.column(axes[a]);
    for (std::size_t k = 0; k < column.size(); ++k) points[k][a] = column[k];
  }
  for (Point& x : points) x = domain.wrap(x);
  return points;
}

}  // namespace

Region::Region(Shape shape, const Domain& domain, std::vector<Point> points)
    : shape_(std::move(shape)), domain_(domain), points_(std::move(points)) {
  const auto* file = std::get_if<std::filesystem::path>(&shape_);
  if (file == nullptr) return;
  if (points_.empty()) points_ = read_positions(*file, domain);
  images_ = points_;
  halo_.build(domain, images_, body_radius * domain.spacing);
}

bool Region::spans_period(const Box& box, int axis) const {
  return domain_.periodic[axis] && box.min[axis] <= domain_.box.min[axis] &&
         box.max[axis] >= domain_.box.max[axis];
}

/// Whether the particles' smoothed density is above half that of a full lattice, which puts a flat
/// surface half a spacing beyond the last layer.
bool Region::is_among_points(const Point& x) const {
  // The integral of body_weight over space, by dimension.
  constexpr std::array<double, 3> integral{256.0 / 315, std::numbers::pi / 5,
                                           512 * std::numbers::pi / 3465};
  double density = 0;
  halo_.grid().for_each_candidate(x, [&](std::uint32_t slot) {
    density += body_weight(norm(x - images_[halo_.grid().order()[slot]]) / domain_.spacing);
  });
  return density > integral[domain_.dim - 1] * std::pow(body_radius, domain_.dim) / 2;
}

bool Region::contains(const Point& x) const {
  if (const auto* box = std::get_if<Box>(&shape_)) {
    for (int a = 0; a < domain_.dim; ++a) {
      if (!spans_period(*box, a) && (x[a] < box->min[a] || x[a] > box->max[a])) return false;
    }
    return true;
  }
  if (const auto* sphere = std::get_if<Sphere>(&shape_)) {
    return norm(x - sphere->center) <= sphere->radius;
  }
  if (const auto* formula = std::get_if<Field>(&shape_)) return (*formula)(domain_.wrap(x), 0) > 0;
  return is_among_points(domain_.wrap(x));
}

std::vector<Point> Region::box_crossings(const Box& box, const Point& x) const {
  const double step = overshoot * domain_.spacing;
  Point clamped = x;
  std::vector<Point> faces;
  for (int a = 0; a < domain_.dim; ++a) {
    if (spans_period(box, a)) continue;
    clamped[a] = std::min(std::max(x[a], box.min[a] + step), box.max[a] - step);
    for (const double face : {box.min[a] - step, box.max[a] + step}) {
      faces.emplace_back(x)[a] = face;
    }
  }
  return contains(x) ? faces : std::vector{clamped};
}

/// How far the surface is along a ray; infinite if it is beyond reach.
double Region::distance_along(const Point& x, const Point& direction, double reach) const {
  const bool side = contains(x);
  const double stride = domain_.spacing / 2;
  double near = 0;
  while (contains(x + (near + stride) * direction) == side) {
    near += stride;
    if (near > reach) return Box::far;
  }
  double beyond = near + stride;
  while (beyond - near > 1e-5 * domain_.spacing) {
    const double middle = (near + beyond) / 2;
    (contains(x + middle * direction) == side ? near : beyond) = middle;
  }
  return beyond;
}

/// A pattern search over directions. It needs only contains(), so a formula need not be smooth.
std::optional<Point> Region::nearest_crossing(const Point& x, double reach) const {
  Point best{};
  double distance = Box::far;
  const auto improves = [&](const Point& direction) {
    const double found = distance_along(x, direction, std::min(reach, distance));
    if (found >= distance) return false;
    distance = found;
    best = direction;
    return true;
  };
  for_each_offset(domain_.dim, 1, [&](const Point& offset) {
    if (norm(offset) > 0) improves(unit(offset));
  });
  if (distance == Box::far) return std::nullopt;
  for (int halvings = 1; halvings <= 7; ++halvings) {
    const double turn = std::ldexp(1.0, -halvings);
    for (int a = 0; a < domain_.dim; ++a) {
      Point axis{};
      axis[a] = turn;
      if (!improves(unit(best + axis))) improves(unit(best - axis));
    }
  }
  return x + distance * best;
}

std::vector<Point> Region::crossings(const Point& x, double reach) const {
  if (const auto* box = std::get_if<Box>(&shape_)) return box_crossings(*box, x);
  if (const auto* sphere = std::get_if<Sphere>(&shape_)) {
    const Point outward = x == sphere->center ? Point{1, 0, 0} : unit(x - sphere->center);
    const double step = (contains(x) ? overshoot : -overshoot) * domain_.spacing;
    return {sphere->center + (sphere->radius + step) * outward};
  }
  const std::optional<Point> nearest = nearest_crossing(x, reach);
  return nearest ? std::vector{*nearest} : std::vector<Point>{};
}

Lattice Region::fluid_lattice() const {
  const auto* box = std::get_if<Box>(&shape_);
  return box != nullptr ? Lattice(*box, domain_.dim, domain_.spacing) : lattice(domain_.box);
}

Lattice Region::lattice(Box window, bool outside) const {
  Box fitted = domain_.box;
  Box bounds = window;
  if (const auto* box = std::get_if<Box>(&shape_)) {
    bounds = *box;
    // A face far beyond the domain is never met, so the lattice need not fit it.
    for (int a = 0; a < domain_.dim; ++a) {
      if (spans_period(*box, a)) continue;
      const bool low = box->min[a] >= window.min[a];
      const bool high = box->max[a] <= window.max[a];
      if (low) fitted.min[a] = box->min[a];
      if (high) fitted.max[a] = box->max[a];
      if (low && !high) fitted.max[a] = fitted.min[a] + domain_.spacing;
      if (high && !low) fitted.min[a] = fitted.max[a] - domain_.spacing;
    }
  } else if (const auto* sphere = std::get_if<Sphere>(&shape_)) {
    const Point half = sphere->radius * Point{1, 1, 1};
    bounds = {sphere->center - half, sphere->center + half};
  }
  for (int a = 0; a < domain_.dim && !outside; ++a) {
    window.min[a] = std::max(window.min[a], bounds.min[a]);
    window.max[a] = std::min(window.max[a], bounds.max[a]);
  }
  return Lattice(fitted, domain_.dim, domain_.spacing).over(window);
}

}  // namespace sphi::solver
