#include "validation/plot_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/csv.hpp"
#include "support/files.hpp"

namespace sphi::validation {
namespace {

std::string number_cell(double value) {
  return std::isfinite(value) ? fmt::format("{:.10g}", value) : "";
}

/// One column for each curve where all share their x; else one row for each point.
std::string curves_as_csv(const support::Plot& plot) {
  const std::vector<double>& x = plot.series.front().x;
  std::string csv = support::csv_cell(plot.x.label);
  if (std::ranges::all_of(plot.series, [&](const auto& series) { return series.x == x; })) {
    for (const auto& series : plot.series) csv += "," + support::csv_cell(series.label);
    for (std::size_t k = 0; k < x.size(); ++k) {
      csv += "\n" + number_cell(x[k]);
      for (const auto& series : plot.series) csv += "," + number_cell(series.y[k]);
    }
    return csv + "\n";
  }
  csv += "," + support::csv_cell(plot.y.label) + ",curve\n";
  for (const auto& series : plot.series) {
    for (std::size_t k = 0; k < series.x.size(); ++k) {
      csv += fmt::format("{},{},{}\n", number_cell(series.x[k]), number_cell(series.y[k]),
                         support::csv_cell(series.label));
    }
  }
  return csv;
}

}  // namespace

std::filesystem::path save_with_data(const support::Plot& plot, const std::filesystem::path& folder,
                                     const std::string& name) {
  if (!plot.series.empty() && !plot.scatter) {
    support::write_file(folder / (name + ".csv"), curves_as_csv(plot));
  }
  auto picture = folder / (name + (plot.scatter ? ".png" : ".svg"));
  if (support::can_plot()) support::save_plot(plot, picture);
  return picture;
}

}  // namespace sphi::validation
