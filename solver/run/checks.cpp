#include "solver/run/checks.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <numbers>
#include <random>
#include <sphi/error.hpp>

#include "solver/base/parallel.hpp"
#include "solver/step/step_limit.hpp"

namespace sphi::solver {
namespace {

/// Offsets into the particles' rows, images included, must fit 32 bits.
constexpr double most_particles = 1e8;

double available_bytes() {
  double bytes =
      static_cast<double>(::sysconf(_SC_PHYS_PAGES)) * static_cast<double>(::sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (::getrlimit(resource, &limit) == 0) bytes = std::min<double>(bytes, limit.rlim_cur);
  }
  double group_limit = 0;
  if (std::ifstream("/sys/fs/cgroup/memory.max") >> group_limit)
    bytes = std::min(bytes, group_limit);
  return bytes;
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

void require_memory(const Settings& settings, const FilterPair& filters, double particles) {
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
  const double each = 400 + 5 * neighbors + 300 + (settings.has_free_surface() ? 700 : 0);
  const double needed =
      each * std::max(particles, std::pow(StepLimit::lattice_side(settings.method), dim));
  if (needed > available_bytes()) {
    throw InputError(fmt::format(
        "{}: about {:.2g} particles with {:.0f} neighbours each need {:.3g} GB of memory, and "
        "there "
        "is {:.3g} GB; raise domain.spacing or lower method.h_ratio",
        settings.spacing_place, particles, neighbors, needed / 1e9, available_bytes() / 1e9));
  }
}

void require_memory(const Settings& settings, const FilterPair& filters, const Solids& solids,
                    int ranks) {
  double particles = 0;
  for (const Block& block : settings.blocks) {
    particles += estimated_particles(block, settings.domain, solids);
  }
  require_memory(settings, filters, particles / ranks);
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
