#include "solver/run/probes.hpp"

#include <fmt/format.h>

namespace sphi::solver {
namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();

/// Points half a spacing apart, from x up to the top of the domain.
std::vector<Point> column_above(Point x, const Domain& domain) {
  const int up = domain.dim - 1;
  const double base = std::max(x[up], domain.box.min[up]);
  std::vector<Point> points;
  for (x[up] = base; x[up] <= domain.box.max[up];) {
    points.push_back(x);
    x[up] = base + static_cast<double>(points.size()) * domain.spacing / 2;
  }
  return points;
}

/// The share of the way from an open point to one in a wall that is open.
double open_share(const Solids& solids, const Point& open, const Point& closed) {
  double share = 0;
  for (int halvings = 1; halvings <= 30; ++halvings) {
    const double further = share + std::ldexp(1.0, -halvings);
    if (!solids.wall_at(solids.domain().wrap(open + further * (closed - open)))) share = further;
  }
  return share;
}

/// The length of a column that is outside the walls, and along which the fluid fills more than half
/// of the space.
double wet_length(const Solids& solids, std::span<const Point> points,
                  std::span<const Reading> column) {
  const auto is_open = [&](std::size_t k) {
    return !solids.wall_at(solids.domain().wrap(points[k]));
  };
  double steps = 0;
  for (std::size_t k = 1; k < column.size(); ++k) {
    const auto [low, high] = std::minmax(column[k - 1].fill, column[k].fill);
    if (high <= 0.5) continue;
    if (is_open(k - 1) && is_open(k)) {
      steps += low > 0.5 ? 1 : (high - 0.5) / (high - low);
    } else if (is_open(k) && column[k].fill > 0.5) {
      steps += open_share(solids, points[k], points[k - 1]);
    } else if (is_open(k - 1) && column[k - 1].fill > 0.5) {
      steps += open_share(solids, points[k - 1], points[k]);
    }
  }
  return steps > 0 ? steps * solids.domain().spacing / 2 : missing;
}

/// A point on a wall's face, or rounded to just behind it, is moved into the open.
Point out_of_walls(const Solids& solids, const Point& x, double reach) {
  const Point wrapped = solids.domain().wrap(x);
  if (!solids.wall_at(wrapped)) return x;
  const auto open = solids.nearest_open_point(wrapped, reach);
  return open ? x + (*open - wrapped) : x;
}

}  // namespace

NamedValues probe_values(Engine& engine) {
  const Domain& domain = engine.settings().domain;
  const std::vector<Probe>& probes = engine.settings().probes;
  const Solids& solids = engine.solids();
  std::vector<Point> points;
  std::vector<std::size_t> first;
  for (const Probe& probe : probes) {
    first.push_back(points.size());
    const bool is_height = probe.quantity == Probe::Quantity::height;
    const Point at = probe.wall ? solids.pose(*probe.wall).forward(probe.at) : probe.at;
    for (const Point& x : is_height ? column_above(at, domain) : std::vector{at}) {
      points.push_back(out_of_walls(solids, x, (is_height ? 0.01 : 0.5) * domain.spacing));
    }
  }
  first.push_back(points.size());
  const std::vector<Reading> readings = engine.sample(points);

  NamedValues values;
  for (std::size_t k = 0; k < probes.size(); ++k) {
    const std::string& name = probes[k].name;
    const auto own = std::span(readings).subspan(first[k], first[k + 1] - first[k]);
    const bool wet = !own.empty() && own[0].wet && !solids.wall_at(domain.wrap(points[first[k]]));
    if (probes[k].quantity == Probe::Quantity::height) {
      values.emplace_back(name, wet_length(solids, std::span(points).subspan(first[k]), own));
    } else if (probes[k].quantity == Probe::Quantity::pressure) {
      values.emplace_back(name, wet ? own[0].p : missing);
    } else {
      for (int a = 0; a < domain.dim; ++a) {
        values.emplace_back(fmt::format("{}_{}", name, "xyz"[a]), wet ? own[0].u[a] : missing);
      }
    }
  }
  return values;
}

}  // namespace sphi::solver
