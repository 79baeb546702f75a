#include "solver/step/sealed_volume.hpp"

#include "solver/base/parallel.hpp"

namespace sphi::solver {

struct SealedVolume::Change {
  double volume;              ///< Σ V
  double by_density;          ///< −Σ V Δρ/ρ
  double by_pressure;         ///< −Σ V κ_s Δp
  double range_of_densities;  ///< over the least of them
};

SealedVolume::SealedVolume(const Settings& settings)
    : fluid_(settings.fluid),
      has_pressure_source_(settings.source && !settings.source->pressure.is_zero()) {}

void SealedVolume::begin_step(const Fields& fields) {
  old_rho_.resize(fields.size());
  old_p_.resize(fields.size());
  parallel_for(fields.size(), [&](std::size_t i) {
    old_rho_[i] = fields.rho(i);
    old_p_[i] = fields.p(i);
  });
}

/// By the midpoint rule. Values of the step's start would make sound look like a drift.
SealedVolume::Change SealedVolume::change_in_step(const Particles& particles,
                                                  const Exchange& exchange) const {
  struct Sums {
    ExactSum volume, by_density, by_pressure;
    double least = Box::far, most = 0;
  };
  const auto add = [&](Sums& sums, std::size_t i) {
    const double rho = particles.fields.rho(i);
    const double p = particles.fields.p(i);
    const double inverse_rho = 2 / (old_rho_[i] + rho);
    const double V = particles.mass[i] * inverse_rho;
    sums.volume.add(V);
    sums.by_density.add(V * (old_rho_[i] - rho) * inverse_rho);
    sums.by_pressure.add(V * (old_p_[i] - p) / fluid_.bulk_modulus((old_p_[i] + p) / 2));
    sums.least = std::min(sums.least, rho);
    sums.most = std::max(sums.most, rho);
  };
  const Sums own = parallel_reduce(particles.size(), Sums{}, add, [](Sums& all, const Sums& part) {
    all.volume.merge(part.volume);
    all.by_density.merge(part.by_density);
    all.by_pressure.merge(part.by_pressure);
    all.least = std::min(all.least, part.least);
    all.most = std::max(all.most, part.most);
  });
  const Box densities = exchange.merge({{own.least}, {own.most}});
  return {exchange.sum(own.volume), exchange.sum(own.by_density), exchange.sum(own.by_pressure),
          densities.max[0] / densities.min[0] - 1};
}

void SealedVolume::end_step(const Signals& signals, double swept, State& state,
                            const Exchange& exchange) const {
  const Change change = change_in_step(state.particles, exchange);
  // Shifting keeps m and changes ρ, so Σ m/ρ is the volume only to the square of ρ's range. The
  // other term is a mean pressure of ρU²/100, which leaves a well resolved flow to its scheme.
  const double tolerance = std::pow(change.range_of_densities, 2) +
                           std::pow(signals.flow_speed() / signals.sound_speed, 2) / 100;
  const auto take_excess = [&](double& error, double growth) {
    // The room is a rough sum over the walls, so any growth from none to twice as much is theirs.
    const double by_walls = std::clamp(growth, std::min(2 * swept, 0.0), std::max(2 * swept, 0.0));
    const double total = error + (growth - by_walls) / change.volume;
    error = std::clamp(total, -tolerance, tolerance);
    return total - error;
  };
  VolumeErrors& errors = state.volume_errors;
  const double of_rho = take_excess(errors.by_density, change.by_density);
  const double of_p =
      has_pressure_source_ ? of_rho : take_excess(errors.by_pressure, change.by_pressure);
  if (of_rho == 0 && of_p == 0) return;
  errors.restored += std::max(std::abs(of_rho), std::abs(of_p));

  Fields& fields = state.particles.fields;
  parallel_for(fields.size(), [&](std::size_t i) {
    fields.rho(i) *= 1 + of_rho;
    fields.p(i) += of_p * fluid_.bulk_modulus(fields.p(i));
  });
}

}  // namespace sphi::solver
