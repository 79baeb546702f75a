#include "solver/step/sources.hpp"

namespace sphi::solver {

bool has_sources(const Settings& settings) {
  return settings.source || !settings.body_force.is_zero();
}

void add_sources(const Settings& settings, const Slots& slots, double time, Fields& rates) {
  if (!has_sources(settings)) return;
  const int dim = slots.dim();
  const FieldColumns to = rates.column();
  std::vector<double> uniform(rates.width());
  std::vector<std::pair<std::size_t, const Field*>> varying;
  const auto add = [&](std::size_t column, const Field& source) {
    if (source.varies_in_space()) {
      varying.emplace_back(column, &source);
    } else {
      double value = 0;
      source.evaluate(std::array{0.0, 0.0, 0.0, time}, {&value, 1});
      uniform[column] += value;
    }
  };
  for (int a = 0; a < dim; ++a) add(to.u + a, settings.body_force.component[a]);
  if (settings.source) {
    for (int a = 0; a < dim; ++a) add(to.u + a, settings.source->velocity.component[a]);
    add(to.rho, settings.source->density);
    add(to.p, settings.source->pressure);
  }

  parallel_ranges(rates.size(), light_work_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t column = 0; column < uniform.size(); ++column) {
      const double value = uniform[column];
      for (std::size_t i = begin; i < end && value != 0; ++i) rates.row(i)[column] += value;
    }
    if (varying.empty()) return;
    std::vector<double> points;
    for (std::size_t i = begin; i < end; ++i) {
      const Point x = settings.domain.wrap(slots.position(slots.halo().slot_of(i)));
      points.insert(points.end(), {x[0], x[1], x[2], time});
    }
    std::vector<double> values(end - begin);
    for (const auto& [column, source] : varying) {
      source->evaluate(points, values);
      for (std::size_t i = begin; i < end; ++i) rates.row(i)[column] += values[i - begin];
    }
  });
}

}  // namespace sphi::solver
