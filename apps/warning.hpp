#pragma once

#include <iostream>
#include <string>

#include "support/plot.hpp"

namespace sphi::apps {

/// Unlike fmt::print, it does not throw if the terminal has closed.
inline void print_warning(const std::string& text) {
  std::cerr << "sphi: warning: " << text << '\n';
}

/// Draws a plot that comes beside a command's result, or says why it cannot.
inline void save_plot_or_warn(const support::Plot& plot, const std::filesystem::path& path) {
  if (support::can_plot()) return support::save_plot(plot, path);
  print_warning("the result is written, but not " + path.string() + ": " + support::gnuplot_advice);
}

}  // namespace sphi::apps
