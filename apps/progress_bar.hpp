#pragma once

#include <chrono>
#include <optional>

namespace sphi::apps {

/// A bar with the time left, on standard error. It shows only on a terminal.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  void clear() const;

  void show(double time, double end_time);

 private:
  using Clock = std::chrono::steady_clock;

  bool on_terminal_;
  std::optional<double> first_time_;
  Clock::time_point started_;
  Clock::time_point last_drawn_;
};

}  // namespace sphi::apps
