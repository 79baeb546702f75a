#pragma once

#include <filesystem>
#include <sphi/solver/simulation.hpp>

namespace sphi::solver {

/// Reads a file with the time and the arrays of our snapshots. Any other is an InputError.
/// `vorticity` gets that array, if the file has it.
Snapshot read_vtu(const std::filesystem::path& path,
                  std::vector<std::array<double, 3>>* vorticity = nullptr);

}  // namespace sphi::solver
