#pragma once

#include <filesystem>

namespace sphi::solver {

/// Makes a folder ready for a new run. If it holds a run's files, they are removed with
/// `overwrite`; without, it throws InputError. Other files stay.
void clear_folder(const std::filesystem::path& folder, bool overwrite);

/// Removes what an earlier attempt left beyond the first `snapshots` snapshots.
void remove_leftovers(const std::filesystem::path& folder, std::size_t snapshots);

}  // namespace sphi::solver
