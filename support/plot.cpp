#include "support/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <sphi/error.hpp>

#include "support/encoding.hpp"
#include "support/files.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace sphi::support {
namespace {

/// Okabe and Ito's colours, less the yellow, and viridis: both suit colour-blind readers.
constexpr std::array line_colors{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                 "#E69F00", "#56B4E9", "#000000"};
constexpr std::array point_shapes{7, 5, 9, 13, 11, 15, 6};
constexpr const char* viridis =
    "0 '#440154', 1 '#472d7b', 2 '#3b528b', 3 '#2c728e', 4 '#21918c', 5 '#28ae80', 6 '#5ec962', "
    "7 '#addc30', 8 '#fde725'";
/// Moreland's diverging colours, whose middle is grey and so shows on white.
constexpr const char* cool_to_warm =
    "0 '#3b4cc0', 1 '#8db0fe', 2 '#dddddd', 3 '#f49a7b', 4 '#b40426'";

/// Text as a gnuplot string. All but letters and digits become octal escapes, so none is syntax.
std::string gnuplot_text(std::string_view text) {
  std::string literal = "\"";
  for (const char c : as_utf8(std::string(text))) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 128 && std::isalnum(byte) != 0) {
      literal += c;
    } else {
      literal += fmt::format("\\{:04o}", byte < ' ' ? ' ' : +byte);
    }
  }
  return literal + "\" noenhanced";
}

bool is_drawable(const Axis& axis, double value) {
  return std::isfinite(value) && (!axis.log || value > 0);
}

/// The drawable values along one axis.
struct Extent {
  double least = HUGE_VAL, most = -HUGE_VAL;

  void add(double value) {
    least = std::min(least, value);
    most = std::max(most, value);
  }
};

double span(const Axis& axis, Extent data) {
  return std::abs(axis.max.value_or(data.most) - axis.min.value_or(data.least));
}

/// gnuplot labels only powers of ten, of which a short log axis may have none.
std::string log_ticks(std::string_view name, double least, double most) {
  const double decades = std::log10(most / least);
  if (decades > 2.5) return fmt::format("set format {} '10^{{%L}}'\n", name);
  const std::vector<int> digits =
      decades > 1 ? std::vector{1, 2, 5} : std::vector{1, 2, 3, 4, 5, 6, 8};
  std::vector<std::string> ticks;
  const int first = static_cast<int>(std::floor(std::log10(least)));
  for (int power = first; power <= first + 3; ++power) {
    for (const int digit : digits) ticks.push_back(fmt::format("{}e{}", digit, power));
  }
  return fmt::format("set {}tics ({})\n", name, join(ticks));
}

std::string axis_commands(std::string_view name, const Axis& axis, Extent extent) {
  std::string script = fmt::format("set {}label {}\n", name, gnuplot_text(axis.label));
  if (extent.least > extent.most) extent = {1, 10};
  double least = axis.min.value_or(std::min(extent.least, axis.max.value_or(HUGE_VAL)));
  double most = axis.max.value_or(std::max(extent.most, least));
  if (!is_drawable(axis, least) || !is_drawable(axis, most)) {
    throw InputError(fmt::format("a plot's {} axis cannot span {} to {}", name, least, most));
  }
  // A margin keeps points off the frame, and gives constant data a range.
  const bool constant = least == most;
  const double margin = name == "cb" ? 0 : 0.03;
  const double factor = constant ? 2 : std::pow(most / least, margin);
  const double shift = constant ? (least == 0 ? 1 : std::abs(least) / 10) : margin * (most - least);
  if (constant || !axis.min) least = axis.log ? least / factor : least - shift;
  if (constant || !axis.max) most = axis.log ? most * factor : most + shift;
  script += fmt::format("set {}range [{:.17e}:{:.17e}]\n", name, least, most);
  if (axis.log) {
    script += fmt::format("set logscale {}\n", name) +
              log_ticks(name, std::min(least, most), std::max(least, most));
  } else {
    // Left alone, gnuplot pads the labels with zeros when the range starts just above 0.
    script += fmt::format("set format {} '%.12h'\n", name);
  }
  return script;
}

/// With equal scales an axis or the colour bar can be short, and gnuplot would still give it up to
/// ten labels. These are at least a `share` of its length apart.
std::string sparse_ticks(std::string_view name, const Axis& axis, Extent data, double share) {
  const double least_step = share * span(axis, data);
  if (axis.log || !(share > 0.1 && std::isnormal(least_step))) return "";
  const double power = std::pow(10, std::floor(std::log10(least_step)));
  const std::array digits{1, 2, 5, 10};
  const int digit = *std::ranges::lower_bound(digits, std::min(least_step / power, 10.0));
  return fmt::format("set {}tics {:g}\n", name, digit * power);
}

const char* style_words(Style style) {
  if (style == Style::dashed) return "lines dashtype 2";
  if (style == Style::points) return "points";
  return style == Style::line ? "lines" : "linespoints";
}

/// Collects a plot's inline data and the clauses of its `plot` command.
class Script {
 public:
  explicit Script(const Plot& plot) : plot_(plot) {
    if (plot.scatter) add_scatter(*plot.scatter);
    for (std::size_t k = 0; k < plot.series.size(); ++k) add_series(plot.series[k], k);
    if (clauses_.empty()) clauses_.emplace_back("NaN notitle");
  }

  std::string text() const {
    std::string script =
        "set border linecolor rgb '#444444'\nset tics nomirror\n"
        "set grid linetype 1 linecolor rgb '#e4e4e4'\n"
        "set key below Left reverse samplen 3 width 1 height 1 noenhanced\n";
    script += fmt::format("set title {}\n", gnuplot_text(plot_.title));
    script += axis_commands("x", plot_.x, x_) + axis_commands("y", plot_.y, y_);
    if (plot_.equal_aspect) script += "set size ratio -1\n" + ticks_for_equal_scales();
    if (plot_.scatter) {
      script += fmt::format("unset grid\nset palette defined ({})\n",
                            plot_.scatter->is_signed ? cool_to_warm : viridis) +
                axis_commands("cb", plot_.scatter->bar, value_);
    }
    return script + "plot " + join(clauses_) + "\n" + data_;
  }

 private:
  std::string ticks_for_equal_scales() const {
    if (plot_.x.log || plot_.y.log) return "";
    const double width = span(plot_.x, x_);
    const double height = span(plot_.y, y_);
    // The frame takes about 0.7 of the picture each way.
    const double pixel = std::max(width / plot_.width, height / plot_.height) / 0.7;
    const double line_of_text = 22 * pixel / height;
    return sparse_ticks("x", plot_.x, x_, 40 * pixel / width) +
           sparse_ticks("y", plot_.y, y_, line_of_text) +
           (plot_.scatter ? sparse_ticks("cb", plot_.scatter->bar, value_, line_of_text) : "");
  }

  bool add_point(double x, double y, double value) {
    if (!is_drawable(plot_.x, x) || !is_drawable(plot_.y, y)) return false;
    x_.add(x);
    y_.add(y);
    data_ += fmt::format("{} {} {}\n", x, y, value);
    return true;
  }

  void add_series(const Series& series, std::size_t place) {
    if (series.x.size() != series.y.size()) throw InputError("a plot's columns differ in length");
    bool drawn = false;
    bool in_line = false;
    for (std::size_t k = 0; k < series.x.size(); ++k) {
      const bool added = add_point(series.x[k], series.y[k], 0);
      if (in_line && !added) data_ += '\n';
      in_line = added;
      drawn = drawn || added;
    }
    if (!drawn) return;
    data_ += "e\n";
    const std::size_t color = series.color.value_or(place) % line_colors.size();
    const bool has_points = series.style == Style::points || series.style == Style::line_and_points;
    clauses_.push_back(fmt::format(
        "'-' using 1:2 with {} linewidth 2 linecolor rgb '{}' {} title {}",
        style_words(series.style), line_colors[color],
        has_points ? fmt::format("pointtype {} pointsize 0.8", point_shapes[color]) : "",
        gnuplot_text(series.label)));
  }

  void add_scatter(const Scatter& scatter) {
    if (scatter.x.size() != scatter.y.size() || scatter.x.size() != scatter.value.size() ||
        scatter.grey_x.size() != scatter.grey_y.size()) {
      throw InputError("a plot's columns differ in length");
    }
    auto end_discs = [&, before = data_.size()](const char* column, const char* color) mutable {
      if (data_.size() == before) return;
      before = (data_ += "e\n").size();
      clauses_.push_back(fmt::format(
          "'-' using 1:2:({:.6e}){} with circles fillstyle solid noborder linecolor {} notitle",
          scatter.radius, column, color));
    };
    for (std::size_t k = 0; k < scatter.grey_x.size(); ++k)
      add_point(scatter.grey_x[k], scatter.grey_y[k], 0);
    end_discs("", "rgb '#999999'");
    for (std::size_t k = 0; k < scatter.x.size(); ++k) {
      const double value = scatter.value[k];
      if (is_drawable(scatter.bar, value) && add_point(scatter.x[k], scatter.y[k], value)) {
        value_.add(value);
      }
    }
    end_discs(":3", "palette");
  }

  const Plot& plot_;
  Extent x_, y_, value_;
  std::vector<std::string> clauses_;
  std::string data_;
};

std::string plot_format(const std::filesystem::path& path) {
  std::string extension = path.extension().string();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (extension == ".svg" || extension == ".png" || extension == ".pdf") return extension.substr(1);
  throw InputError(fmt::format("{}: a plot's name must end in .svg, .png or .pdf", path.string()));
}

std::string run_gnuplot(const std::string& terminal, const std::string& commands) {
  if (!can_plot()) throw RunError(gnuplot_advice);
  // A bad GNUTERM would stop gnuplot. It also stops at its first error, before the last word.
  ProcessResult result =
      run_process({"/usr/bin/env", "-u", "GNUTERM", "gnuplot", "--default-settings"},
                  fmt::format("set encoding utf8\nset terminal {} background '#ffffff'\n{}unset "
                              "output\nprint 'drawn'\n",
                              terminal, commands));
  if (result.status > 0 || result.out.empty() || result.err.find("drawn\n") == std::string::npos) {
    throw RunError(fmt::format("gnuplot failed: {}", trim(result.err)));
  }
  return std::move(result.out);
}

std::string render(const Plot& plot, const std::string& format) {
  const std::string size = format == "pdf"
                               ? fmt::format("{}in,{}in", plot.width / 100.0, plot.height / 100.0)
                               : fmt::format("{},{}", plot.width, plot.height);
  return run_gnuplot(
      fmt::format("{} size {} font 'sans-serif,{}'", format == "svg" ? format : format + "cairo",
                  size, format == "png" ? 12 : 15),
      Script(plot).text());
}

}  // namespace

bool can_plot() { return find_program("gnuplot").has_value(); }

void check_plot_path(const std::filesystem::path& path) { plot_format(path); }

void save_plot(const Plot& plot, const std::filesystem::path& path) {
  write_file(path, render(plot, plot_format(path)));
}

void save_animation(std::size_t frames, const std::function<Plot(std::size_t)>& frame,
                    const std::filesystem::path& path) {
  const Plot first = frame(0);
  std::string commands = Script(first).text();
  for (std::size_t k = 1; k < frames; ++k) commands += Script(frame(k)).text();
  write_file(path, run_gnuplot(fmt::format("gif animate delay 10 size {},{} font 'sans-serif,12'",
                                           first.width, first.height),
                               commands));
}

std::string to_svg(const Plot& plot) { return render(plot, "svg"); }

}  // namespace sphi::support
