#pragma once

#include <filesystem>
#include <functional>
#include <sphi/filters/table.hpp>
#include <sphi/solver/case.hpp>
#include <string>
#include <vector>

namespace sphi::solver {

struct RunOptions {
  /// Called before each step, with the time reached and the end time.
  std::function<void(double, double)> on_progress{};
  /// Called with what the user should know of a run that goes on.
  std::function<void(const std::string&)> on_warning{};
  /// Asked before each step. On true, the run writes a checkpoint and throws RunError.
  std::function<bool()> should_stop{};
  /// Whether run() may replace the results that its folder holds.
  bool overwrite = false;
};

/// Runs a case to its end and writes the run's folder. Returns the text of summary.json.
std::string run(const Case& source, const filters::FilterTable& table,
                const std::filesystem::path& folder, const RunOptions& options = {});

/// Goes on from a folder's checkpoint, to the same bits as a run that was never stopped. The only
/// override allowed is "time.end=T".
std::string resume(const std::filesystem::path& folder,
                   const std::vector<std::string>& overrides = {}, const RunOptions& options = {});

}  // namespace sphi::solver
