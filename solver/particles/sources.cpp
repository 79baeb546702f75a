#include "solver/particles/sources.hpp"

#include "solver/parallel.hpp"

namespace sphi::solver {

bool has_sources(const Settings& settings) {
  return settings.source || !std::ranges::all_of(settings.body_force.component, &Field::is_zero);
}

void set_to_sources(const Settings& settings, const Fields& fields, double time, Fields& rates) {
  const int dim = fields.dim();
  std::vector<double> uniform(fields.width());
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
  for (int a = 0; a < dim; ++a) add(dim + a, settings.body_force.component[a]);
  if (settings.source) {
    for (int a = 0; a < dim; ++a) add(dim + a, settings.source->velocity.component[a]);
    add(fields.width() - 2, settings.source->density);
    add(fields.width() - 1, settings.source->pressure);
  }

  parallel_ranges(fields.size(), light_work_grain, [&](std::size_t begin, std::size_t end) {
    std::vector<double> points;
    for (std::size_t i = begin; i < end && !varying.empty(); ++i) {
      const Point x = settings.domain.wrap(fields.x(i));
      points.insert(points.end(), {x[0], x[1], x[2], time});
    }
    std::fill(rates.row(begin), rates.row(begin) + (end - begin) * rates.width(), 0.0);
    for (std::size_t column = 0; column < uniform.size(); ++column) {
      if (uniform[column] == 0) continue;
      for (std::size_t i = begin; i < end; ++i) rates.row(i)[column] = uniform[column];
    }
    std::vector<double> values(points.size() / 4);
    for (const auto& [column, source] : varying) {
      source->evaluate(points, values);
      for (std::size_t i = begin; i < end; ++i) rates.row(i)[column] += values[i - begin];
    }
  });
}

}  // namespace sphi::solver
