#pragma once

#include "solver/case/shape.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// A rank's share of the particles in a file.
struct ParticleRows {
  /// By our_column(). An axis beyond the dimension is there only if the particles vary along it.
  ParticleFile::Columns columns{};
  std::function<std::string(std::size_t row)> place{};  ///< for messages
  std::optional<double> time{};
  std::vector<std::string> warnings{};  ///< on all that the file says and that is not used

  std::size_t size() const { return columns.at("x").size(); }
  /// The columns named by the first `dim` of these letters, such as "xyz", with 0 for any it lacks.
  std::vector<Point> vectors(std::string_view letters, int dim) const;
};

/// Which of a file's particles to take, if it tells them apart, as those of DualSPHysics do.
enum class Role { fluid, wall };

/// Reads any of the formats of docs/input-files.md. The positions are not yet scaled or moved.
/// Throws InputError.
ParticleRows read_particle_rows(const PlacedFile& file, int dim, Role role = Role::fluid,
                                const Exchange& exchange = Exchange::alone());

}  // namespace sphi::solver
