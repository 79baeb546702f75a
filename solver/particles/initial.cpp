#include "solver/particles/initial.hpp"

#include <fmt/core.h>

#include <random>
#include <sphi/error.hpp>

#include "solver/particles/lattice.hpp"
#include "support/csv.hpp"

namespace sphi::solver {
namespace {

/// What a row of a particle file says beyond the position. The block gives the rest.
struct GivenValues {
  std::array<std::optional<double>, 3> u;
  std::optional<double> p, rho, mass;
};

class BlockFiller {
 public:
  BlockFiller(const Settings& settings, const Block& block, Particles& particles)
      : domain_(settings.domain),
        fluid_(settings.fluid),
        block_(block),
        particles_(particles),
        random_(block.seed) {}

  void fill_box() {
    const Lattice lattice(block_.box, domain_.dim, domain_.spacing);
    for (std::size_t k = 0; k < static_cast<std::size_t>(lattice.count()); ++k) {
      add(lattice[k], lattice.cell_volume(), {}, block_.place);
    }
  }

  void read_file() {
    const std::vector<std::string> axes = {"x", "y", "z"};
    const auto csv = support::Csv::read(block_.file, {axes.begin(), axes.begin() + domain_.dim});
    std::map<std::string, std::vector<double>> columns;
    for (const char* name : {"x", "y", "z", "u", "v", "w", "pressure", "density", "mass"}) {
      if (csv.has(name)) columns[name] = csv.column(name);
    }
    for (std::size_t row = 0; row < csv.rows(); ++row) {
      const auto cell = [&](const std::string& name) {
        return columns.contains(name) ? std::optional(columns[name][row]) : std::nullopt;
      };
      Point x{};
      for (int a = 0; a < domain_.dim; ++a) x[a] = columns[axes[a]][row];
      add(x, std::pow(domain_.spacing, domain_.dim),
          {{cell("u"), cell("v"), cell("w")}, cell("pressure"), cell("density"), cell("mass")},
          csv.place(row));
    }
  }

 private:
  /// Uniform in [−1, 1), the same with every standard library.
  double signed_random() { return std::ldexp(static_cast<double>(random_() >> 11U), -52) - 1; }

  void add(Point x, double volume, const GivenValues& given, const std::string& place) {
    const auto refuse = [&](const std::string& cause) {
      throw InputError(
          fmt::format("{}: the particle at ({:g}, {:g}, {:g}) {}", place, x[0], x[1], x[2], cause));
    };
    for (int a = 0; a < domain_.dim; ++a) {
      const bool inside = x[a] >= domain_.box.min[a] && x[a] <= domain_.box.max[a];
      if (!inside && !domain_.periodic[a]) refuse("lies outside the domain");
      x[a] += block_.jitter * domain_.spacing * signed_random();
    }
    x = domain_.wrap(x);
    Point u = block_.velocity(x, 0);
    for (int a = 0; a < domain_.dim; ++a) u[a] = given.u[a].value_or(u[a]);
    if (norm(u) > fluid_.speed_limit()) refuse("is more than 100 times as fast as sound");
    const double p = given.p ? *given.p : block_.pressure(x, 0);
    if (fluid_.bulk_modulus(p) <= 0) {
      refuse(fmt::format("has pressure {:g}, below -density*sound_speed^2/gamma = {:g}", p,
                         -fluid_.stiffness() / fluid_.gamma));
    }
    const double rho =
        given.rho.value_or(block_.density ? (*block_.density)(x, 0) : fluid_.density_at(p));
    if (rho <= 0) refuse(fmt::format("has density {:g}; it must be above 0", rho));
    const double mass = given.mass.value_or(rho * volume);
    if (mass <= 0) refuse(fmt::format("has mass {:g}; it must be above 0", mass));
    particles_.add(x, u, rho, p, mass);
  }

  const Domain& domain_;
  const Fluid& fluid_;
  const Block& block_;
  Particles& particles_;
  std::mt19937_64 random_;
};

}  // namespace

Particles initial_particles(const Settings& settings) {
  Particles particles{Fields(settings.domain.dim, 0), {}, {}};
  for (const Block& block : settings.blocks) {
    const std::size_t before = particles.size();
    BlockFiller filler(settings, block, particles);
    if (block.file.empty()) {
      filler.fill_box();
    } else {
      filler.read_file();
    }
    if (particles.size() == before) throw InputError(block.place + ": holds no particle");
  }
  return particles;
}

}  // namespace sphi::solver
