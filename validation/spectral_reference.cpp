#include "validation/spectral_reference.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>

#include "solver/step/sources.hpp"

namespace sphi::validation {

spectral::PeriodicBox periodic_box(const solver::Domain& domain) {
  for (int a = 0; a < domain.dim; ++a) {
    if (!domain.periodic[a]) {
      throw InputError(fmt::format("a spectrum needs a periodic box, and {} is not periodic",
                                   std::string_view("xyz")[a]));
    }
  }
  return {domain.dim, domain.box.min, domain.box.size()};
}

spectral::EnergySpectrum snapshot_spectrum(const spectral::PeriodicBox& box,
                                           const solver::Snapshot& snapshot, double band) {
  std::vector<double> volume(snapshot.mass.size());
  double filled = 0;
  for (std::size_t j = 0; j < volume.size(); ++j) {
    volume[j] = snapshot.mass[j] / snapshot.density[j];
    filled += volume[j];
    for (int a = box.dim; a < 3; ++a) {
      if (snapshot.position[j][a] != 0) {
        throw InputError(fmt::format("the box is {}D, but the particles are not", box.dim));
      }
    }
  }
  for (int a = 0; a < box.dim; ++a) filled /= box.size[a];
  if (std::abs(filled - 1) > 0.1) {
    throw InputError(fmt::format(
        "the particles have {:.3g} times the volume of the box; they must fill it", filled));
  }
  return spectral::energy_spectrum(box, snapshot.position, snapshot.velocity, volume, band);
}

spectral::PeriodicFlow reference_flow(const solver::Settings& settings, int grid) {
  if (solver::has_sources(settings)) {
    throw InputError("the pseudo-spectral reference takes no body force and no source");
  }
  const solver::Block& block = settings.blocks.front();
  if (settings.blocks.size() != 1 || !std::holds_alternative<solver::Box>(block.shape) ||
      !settings.walls.empty() || block.density) {
    throw InputError(
        "the pseudo-spectral reference needs no wall, and one box of fluid without its own "
        "density");
  }
  return {periodic_box(settings.domain), grid, settings.fluid.viscosity,
          [&](const solver::Point& x) { return block.velocity(x, 0); }};
}

double relative_error(std::span<const solver::Point> velocity,
                      std::span<const solver::Point> exact) {
  double difference = 0;
  double size = 0;
  for (std::size_t j = 0; j < exact.size(); ++j) {
    for (int a = 0; a < 3; ++a) difference += std::pow(velocity[j][a] - exact[j][a], 2);
    size += solver::dot(exact[j], exact[j]);
  }
  return std::sqrt(difference / (size > 0 ? size : static_cast<double>(exact.size())));
}

}  // namespace sphi::validation
