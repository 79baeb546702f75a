#pragma once

#include <chrono>
#include <ctime>

#include "solver/run/checkpoint.hpp"
#include "solver/run/series.hpp"

namespace sphi::solver {

/// Writes the files of a run's folder, going on from a Record. All ranks write snapshots and
/// checkpoints, and the leader the rest.
class Recorder {
 public:
  Recorder(const Team& team, Engine& engine, const filters::FilterTable& table,
           std::filesystem::path folder, Record record);

  const std::vector<double>& snapshot_times() const { return record_.snapshot_times; }
  double seconds_since_checkpoint() const;

  /// A row of the history and of the probes.
  void sample();
  /// A snapshot, and a sample.
  void snapshot();
  void checkpoint();
  /// Writes the summary and returns it.
  std::string finish();

 private:
  using Clock = std::chrono::steady_clock;

  void count_time();
  bool leads() const { return team_.exchange().leads(); }
  void write_walls(const std::string& name, const std::vector<Dummy>& dummies) const;

  const Team& team_;
  Engine& engine_;
  const filters::FilterTable& table_;
  std::filesystem::path folder_;
  Record record_;
  std::optional<SeriesFile> history_, probes_, forces_;
  std::clock_t cpu_counted_ = std::clock();
  Clock::time_point wall_counted_ = Clock::now();
};

}  // namespace sphi::solver
