#pragma once

#include <chrono>
#include <ctime>

#include "solver/run/checkpoint.hpp"
#include "solver/run/series.hpp"

namespace sphi::solver {

/// Writes the files of a run's folder, going on from a Record.
class Recorder {
 public:
  Recorder(Engine& engine, const filters::FilterTable& table, std::filesystem::path folder,
           Record record);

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
  std::string walls_to_vtu(const std::vector<Dummy>& dummies) const;

  Engine& engine_;
  const filters::FilterTable& table_;
  std::filesystem::path folder_;
  Record record_;
  SeriesFile history_;
  SeriesFile probes_;
  std::optional<SeriesFile> forces_;
  std::clock_t cpu_counted_ = std::clock();
  Clock::time_point wall_counted_ = Clock::now();
};

}  // namespace sphi::solver
