#include "apps/progress_bar.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <iostream>
#include <string>

namespace sphi::apps {

ProgressBar::ProgressBar() : on_terminal_(::isatty(STDERR_FILENO) != 0) {}

void ProgressBar::clear() const {
  if (on_terminal_ && first_time_) std::fputs("\r\x1b[K", stderr);
}

void ProgressBar::show(double time, double end_time) {
  if (!on_terminal_) return;
  const Clock::time_point now = Clock::now();
  if (!first_time_) {
    first_time_ = time;
    started_ = now;
  }
  if (time == *first_time_ || now - last_drawn_ < std::chrono::milliseconds(100)) return;
  last_drawn_ = now;

  const double elapsed = std::chrono::duration<double>(now - started_).count();
  const long left = std::lround(elapsed * (end_time - time) / (time - *first_time_));
  constexpr int width = 30;
  const std::string bar(static_cast<std::size_t>(width * time / end_time), '#');
  // fmt::print would throw if the terminal has closed, and so end a run in the background.
  std::cerr << fmt::format("\r[{:-<{}}] {:3.0f}%  t = {:.4g}  {}:{:02}:{:02} left\x1b[K", bar,
                           width, 100 * time / end_time, time, left / 3600, left / 60 % 60,
                           left % 60);
}

}  // namespace sphi::apps
