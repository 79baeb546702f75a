#pragma once

#include <filesystem>

#include "solver/time/engine.hpp"

namespace sphi::solver {

/// Writes the case, its table and its state to an HDF5 file, atomically. Throws RunError.
void write_checkpoint(const std::filesystem::path& path, const Engine& engine,
                      const filters::FilterTable& table);

}  // namespace sphi::solver
