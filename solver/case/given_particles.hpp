#pragma once

#include "solver/case/settings.hpp"

namespace sphi::solver {

/// Where a run keeps the particles that it was given in memory, and its case.toml finds them.
inline constexpr const char* given_particles_file = "initial_particles.csv";

/// See Case::with_particles. Throws InputError.
Settings with_given_particles(Settings settings, ParticleFile::Columns columns);

/// The text of that file, if the case has such particles.
std::optional<std::string> given_particles_as_csv(const Settings& settings);

}  // namespace sphi::solver
