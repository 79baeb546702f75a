#pragma once

#include <filesystem>
#include <functional>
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

/// Discs coloured by a value, beside a colour bar.
struct Scatter {
  std::vector<double> x{}, y{}, value{};
  Axis bar{};
  double radius = 0.01;                    ///< in the units of x
  bool is_signed = false;                  ///< blue below the middle of the bar, and red above
  std::vector<double> grey_x{}, grey_y{};  ///< discs without a value, drawn first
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

/// Writes a GIF that loops over frame(0), frame(1), …, in the size of the first.
void save_animation(std::size_t frames, const std::function<Plot(std::size_t)>& frame,
                    const std::filesystem::path& path);

/// The plot as an SVG document.
std::string to_svg(const Plot& plot);

}  // namespace sphi::support
