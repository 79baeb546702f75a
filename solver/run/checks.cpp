#include "solver/run/checks.hpp"

#include <fmt/format.h>

#include <numbers>
#include <random>
#include <sphi/error.hpp>

#include "solver/base/parallel.hpp"
#include "solver/step/lattice_modes.hpp"
#include "support/machine.hpp"

namespace sphi::solver {
namespace {

/// Offsets into the particles' rows, images included, must fit 32 bits.
constexpr double most_particles = 1e8;

/// From the steps between wall and open space on a coarse grid over the window.
double estimated_wall_area(const Solids& solids, const Box& window) {
  const int dim = solids.domain().dim;
  const int reach = dim == 3 ? 10 : 40;
  const Point step = 0.499 / reach * window.size();
  const auto is_solid = [&](const Point& x) {
    return solids.wall_at(solids.domain().wrap(x)).has_value();
  };
  double cell = 1;
  for (int a = 0; a < dim; ++a) cell *= step[a];
  double area = 0;
  for_each_offset(dim, reach, [&](const Point& k) {
    const Point x = window.center() + Point{k[0] * step[0], k[1] * step[1], k[2] * step[2]};
    for (int a = 0; a < dim; ++a) {
      Point next = x;
      next[a] += step[a];
      if (k[a] < reach && is_solid(x) != is_solid(next)) area += cell / step[a];
    }
  });
  return area;
}

/// Zero where the walls would need little of the memory even if they filled the domain.
double wall_bytes(const Solids& solids, double reach, double lists, double available) {
  const Domain& domain = solids.domain();
  // Measured, with the copies made on the way.
  const double each = (solids.moves() ? 1000 : 700) + lists;
  const Box window = solids.window(reach + 0.01 * std::ranges::max(domain.box.size()));
  if (solids.walls().empty() ||
      each * Lattice(window, domain.dim, domain.spacing).count() < available / 100)
    return 0;
  return each * estimated_wall_area(solids, window) * reach / std::pow(domain.spacing, domain.dim);
}

double estimated_particles(const Block& block, const Domain& domain, const Solids& solids) {
  if (std::holds_alternative<ParticleFile>(block.shape)) return 0;
  const auto region = make_region(block.shape, domain);
  const Lattice lattice = region->fluid_lattice();
  if (lattice.count() == 0 || lattice.count() > 1e15) return lattice.count();
  constexpr int samples = 2000;
  std::mt19937_64 random(1);
  int hits = 0;
  for (int k = 0; k < samples; ++k) {
    const Point x = lattice[random() % static_cast<std::size_t>(lattice.count())];
    hits += region->contains(x) && !solids.wall_at(domain.wrap(x)) ? 1 : 0;
  }
  return lattice.count() * hits / samples;
}

}  // namespace

void require_memory(const Settings& settings, const FilterPair& filters, const Solids& solids,
                    double particles, const Exchange& exchange) {
  const int dim = settings.domain.dim;
  if (!(particles <= most_particles)) {
    throw InputError(
        fmt::format("{}: the case has about {:.2g} particles for each process; the limit is {:g}",
                    settings.spacing_place, particles, most_particles));
  }
  constexpr std::array<double, 3> unit_ball{2, std::numbers::pi, 4 * std::numbers::pi / 3};
  const double neighbors =
      unit_ball[dim - 1] * std::pow(filters.radius / settings.domain.spacing, dim);
  // The benchmarks' figure, and the copies that a snapshot or a checkpoint makes.
  // A free surface adds what a step holds: numbers for each particle, and W′ for each near pair.
  const double held = 300 * dim + (settings.method.scheme.sums_gradients ? 0 : 480 * dim) +
                      9 * std::min(neighbors, unit_ball[dim - 1] * std::pow(3.3, dim));
  const double each = 400 + 5 * neighbors + 300 + (settings.has_free_surface() ? held : 0);
  const double available = support::available_memory(exchange.ranks_on_node());
  // In a closed flow each dummy has a mirror's list and weights, and in `sphi` a list of its own.
  const bool is_closed = settings.method.free_surface == false;
  const double lists = is_closed ? (settings.method.scheme.deconvolves ? 14 : 10) * neighbors : 0;
  const double walls = wall_bytes(solids, filters.radius, lists, available);
  const double needed =
      walls + each * std::max(particles, std::pow(LatticeModes::side(settings.method), dim));
  if (needed > available) {
    throw InputError(fmt::format(
        "{}: about {:.2g} particles with {:.0f} neighbours each need {:.2g} GB of memory{}, and "
        "there is {:.3g} GB; raise domain.spacing or lower method.h_ratio",
        settings.spacing_place, particles, neighbors, needed / 1e9,
        walls > 0 ? fmt::format(", of which {:.2g} GB for the walls", walls / 1e9) : "",
        available / 1e9));
  }
}

double estimated_particles(const Settings& settings, const Solids& solids) {
  double particles = 0;
  for (const Block& block : settings.blocks) {
    particles += estimated_particles(block, settings.domain, solids);
  }
  return particles;
}

void require_finite_formulas(const Settings& settings, const Fields& fluid) {
  parallel_for(fluid.size(), [&](std::size_t i) {
    const Point x = fluid.x(i);
    settings.body_force(x, 0);
    if (settings.exact.velocity) (*settings.exact.velocity)(x, 0);
    if (settings.exact.pressure) (*settings.exact.pressure)(x, 0);
    if (!settings.source) return;
    settings.source->velocity(x, 0);
    settings.source->density(x, 0);
    settings.source->pressure(x, 0);
  });
}

}  // namespace sphi::solver
