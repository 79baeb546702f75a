#include "solver/run/probes.hpp"

#include <fmt/core.h>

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

/// The length of a column along which the fluid fills more than half of the space.
double wet_length(std::span<const Reading> column, double step) {
  double length = 0;
  for (std::size_t k = 1; k < column.size(); ++k) {
    const auto [low, high] = std::minmax(column[k - 1].fill, column[k].fill);
    if (high > 0.5) length += low > 0.5 ? step : step * (high - 0.5) / (high - low);
  }
  return length > 0 ? length : missing;
}

}  // namespace

NamedValues probe_values(Engine& engine) {
  const Domain& domain = engine.settings().domain;
  const std::vector<Probe>& probes = engine.settings().probes;
  std::vector<Point> points;
  std::vector<std::size_t> first;
  for (const Probe& probe : probes) {
    first.push_back(points.size());
    const bool is_height = probe.quantity == Probe::Quantity::height;
    const auto own = is_height ? column_above(probe.at, domain) : std::vector{probe.at};
    points.insert(points.end(), own.begin(), own.end());
  }
  first.push_back(points.size());
  const std::vector<Reading> readings = engine.sample(points);

  NamedValues values;
  for (std::size_t k = 0; k < probes.size(); ++k) {
    const std::string& name = probes[k].name;
    const auto own = std::span(readings).subspan(first[k], first[k + 1] - first[k]);
    if (probes[k].quantity == Probe::Quantity::height) {
      values.emplace_back(name, wet_length(own, domain.spacing / 2));
    } else if (probes[k].quantity == Probe::Quantity::pressure) {
      values.emplace_back(name, own[0].wet ? own[0].p : missing);
    } else {
      for (int a = 0; a < domain.dim; ++a) {
        values.emplace_back(fmt::format("{}_{}", name, "xyz"[a]),
                            own[0].wet ? own[0].u[a] : missing);
      }
    }
  }
  return values;
}

}  // namespace sphi::solver
