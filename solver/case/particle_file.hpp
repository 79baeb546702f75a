#pragma once

#include "support/csv.hpp"

namespace sphi::solver {

/// A block's particle file. Other columns are ignored, but one that looks meant for a field which
/// the file does not give ("Presure", "vx", "mass [kg]") is an InputError.
support::Csv read_particle_file(std::string_view text, const std::filesystem::path& file, int dim);

}  // namespace sphi::solver
