#pragma once

#include <filesystem>
#include <functional>
#include <sphi/filters/table.hpp>
#include <sphi/solver/case.hpp>
#include <string>

namespace sphi::solver {

struct RunOptions {
  /// Called before the first step and after each, with the time reached and the end time.
  std::function<void(double, double)> on_progress{};
  /// Called with what the user should know of a run that goes on.
  std::function<void(const std::string&)> on_warning{};
};

/// Runs a case to its end and writes the run's folder. Returns the text of summary.json.
std::string run(const Case& source, const filters::FilterTable& table,
                const std::filesystem::path& folder, const RunOptions& options = {});

}  // namespace sphi::solver
