#pragma once

#include <filesystem>
#include <sphi/solver/simulation.hpp>

namespace sphi::solver {

/// Reads a snapshot that `to_vtu` wrote. Any other file is an InputError.
Snapshot read_vtu(const std::filesystem::path& path);

}  // namespace sphi::solver
