#include "solver/output/diagnostics.hpp"

#include "solver/parallel.hpp"

namespace sphi::solver {
namespace {

/// √(Σ |f − f_exact|² / Σ |f_exact|²) over the given columns of the fields.
double relative_error(const Engine& engine, std::size_t first_column,
                      std::span<const Field> exact) {
  const Fields& fields = engine.state().particles.fields;
  std::vector<double> points;
  points.reserve(4 * fields.size());
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Point x = engine.settings().domain.wrap(fields.x(i));
    points.insert(points.end(), {x[0], x[1], x[2], engine.state().time});
  }
  std::vector<double> values(fields.size());
  double error = 0;
  double size = 0;
  for (std::size_t c = 0; c < exact.size(); ++c) {
    exact[c].evaluate(points, values);
    for (std::size_t i = 0; i < fields.size(); ++i) {
      error += std::pow(fields.row(i)[first_column + c] - values[i], 2);
      size += std::pow(values[i], 2);
    }
  }
  return std::sqrt(error / (size == 0 ? static_cast<double>(fields.size()) : size));
}

}  // namespace

NamedValues totals(const Engine& engine) {
  const Particles& particles = engine.state().particles;
  const Fields& fields = particles.fields;
  Point momentum{};
  double energy = 0;
  double density = 0;
  double top_speed = 0;
  for (std::size_t i = 0; i < particles.size(); ++i) {
    const Point u = fields.u(i);
    momentum = momentum + particles.mass[i] * u;
    energy += particles.mass[i] * dot(u, u) / 2;
    density += fields.rho(i);
    top_speed = std::max(top_speed, dot(u, u));
  }
  NamedValues values{{"kinetic_energy", energy}};
  for (int a = 0; a < fields.dim(); ++a) {
    values.emplace_back(std::string("momentum_") + "xyz"[a], momentum[a]);
  }
  values.emplace_back("mean_density", density / static_cast<double>(particles.size()));
  values.emplace_back("max_speed", std::sqrt(top_speed));
  values.emplace_back("lost_particles", static_cast<double>(engine.state().lost_particles));
  return values;
}

NamedValues errors(const Engine& engine) {
  const ExactSolution& exact = engine.settings().exact;
  const auto dim = static_cast<std::size_t>(engine.settings().domain.dim);
  NamedValues values;
  if (exact.velocity) {
    const auto components = std::span(exact.velocity->component).first(dim);
    values.emplace_back("velocity_error", relative_error(engine, dim, components));
  }
  if (exact.pressure) {
    values.emplace_back("pressure_error",
                        relative_error(engine, 2 * dim + 1, {&*exact.pressure, 1}));
  }
  return values;
}

double mean_neighbors(const Engine& engine) {
  const Fields& fields = engine.state().particles.fields;
  const double radius = engine.filters().radius;
  std::vector<Point> points(fields.size());
  for (std::size_t i = 0; i < fields.size(); ++i) points[i] = fields.x(i);
  Halo halo;
  halo.build(engine.settings().domain, points, radius);
  // An even sample of a large run gives the mean as well as all of it would.
  const std::size_t stride = fields.size() / 20011 + 1;
  const std::size_t samples = (fields.size() + stride - 1) / stride;
  const double pairs = parallel_reduce(
      samples, 0.0,
      [&](double& count, std::size_t k) {
        const Point& x = points[k * stride];
        halo.grid().for_each_candidate(x, [&](std::uint32_t slot) {
          const Point x_ij = x - points[halo.grid().order()[slot]];
          count += dot(x_ij, x_ij) < radius * radius ? 1 : 0;
        });
      },
      [](double& count, double part) { count += part; });
  return pairs / static_cast<double>(samples) - 1;
}

}  // namespace sphi::solver
