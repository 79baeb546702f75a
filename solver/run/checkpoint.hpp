#pragma once

#include <filesystem>

#include "solver/run/set_up.hpp"
#include "solver/run/team.hpp"

namespace sphi::solver {

/// How far a run's files have got.
struct Record {
  std::vector<double> snapshot_times;
  double neighbor_sum = 0;  ///< of mean_neighbors over the snapshots
  std::uint64_t history_bytes = 0;
  std::uint64_t probes_bytes = 0;
  std::uint64_t forces_bytes = 0;
  double cpu_seconds = 0;
  double wall_seconds = 0;
};

/// All that a run needs to go on, without any of its input files.
struct Checkpoint {
  std::string toml;
  std::vector<std::string> implied_keys;  ///< overrides that bring an older format up to date
  filters::FilterTable table;
  SavedRun run;
  Record record;
};

/// Replaces the file atomically. Throws RunError.
void write_checkpoint(const std::filesystem::path& path, const Engine& engine,
                      const filters::FilterTable& table, const Record& record,
                      const Team& team = Team::alone());

/// Each rank gets a share of the particles and seats. Throws InputError for a file that is missing,
/// damaged or of a newer format.
Checkpoint read_checkpoint(const std::filesystem::path& path, const Team& team = Team::alone());

}  // namespace sphi::solver
