#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace sphi::support {

struct Axis {
  std::string label{};
  bool log = false;
  std::optional<double> min{}, max{};  ///< from the data where not given
};

enum class Style { line, dashed, points, line_and_points };

/// A value that is not finite, or not positive on a log axis, leaves a gap.
struct Series {
  std::string label{};  ///< an empty one stays out of the legend
  std::vector<double> x{}, y{};
  Style style = Style::line;
  std::optional<std::size_t> color{};  ///< a place in the palette; by default the series' own
};

/// Points coloured by a value, beside a colour bar.
struct Scatter {
  std::vector<double> x{}, y{}, value{};
  Axis bar{};
  double point_size = 0.6;
};

/// All text is drawn as written: use Unicode for symbols.
struct Plot {
  std::string title{};
  Axis x{}, y{};
  std::vector<Series> series{};
  std::optional<Scatter> scatter{};
  bool equal_aspect = false;
  int width = 800, height = 520;  ///< pixels
};

/// Whether gnuplot is installed. If not, drawing throws a RunError with `gnuplot_advice`.
bool can_plot();
inline constexpr const char* gnuplot_advice =
    "plots need gnuplot; on Debian or Ubuntu: sudo apt-get install gnuplot-nox";

/// Throws InputError unless the name ends in .svg, .png or .pdf. Call it before long work.
void check_plot_path(const std::filesystem::path& path);

/// Draws the plot in the format of the file's extension.
void save_plot(const Plot& plot, const std::filesystem::path& path);

/// The plot as an SVG document.
std::string to_svg(const Plot& plot);

}  // namespace sphi::support
