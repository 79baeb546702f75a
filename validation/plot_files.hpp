#pragma once

#include <filesystem>
#include <string>

#include "support/plot.hpp"

namespace sphi::validation {

/// Writes a plot's curves to NAME.csv and, where gnuplot is installed, draws it. Returns the
/// picture's path: NAME.svg, or NAME.png for a scatter of particles.
std::filesystem::path save_with_data(const support::Plot& plot, const std::filesystem::path& folder,
                                     const std::string& name);

}  // namespace sphi::validation
