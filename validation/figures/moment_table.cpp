#include <fmt/format.h>

#include <cmath>
#include <sphi/filters/moments.hpp>

#include "support/files.hpp"
#include "validation/figures/figures.hpp"
#include "validation/figures/printed.hpp"

namespace sphi::validation {
namespace {

/// The table's columns for a rational kernel. φ_n is a function only for p ≥ 2n.
std::vector<std::vector<std::string>> moment_columns(int p) {
  const auto moments = [&](int n) {
    return filters::compute_moments(fmt::format("rational:{}", p), 2, n, 5, 10);
  };
  std::vector<std::vector<std::string>> columns;
  for (int n = 1; n <= 4; ++n) {
    columns.push_back(p >= 2 * n ? moments(n).L_approx : std::vector<std::string>(5));
  }
  columns.push_back(moments(0).L);
  return columns;
}

}  // namespace

void add_moment_table(support::HtmlPage& page, const std::filesystem::path& folder) {
  using Mark = support::HtmlPage::Mark;
  const auto nine = moment_columns(9);
  const auto five = moment_columns(5);
  std::string csv = "filter,k,printed,rational_9,rational_5\n";
  std::vector<support::HtmlPage::Row> rows;
  for (std::size_t column = 0; column < nine.size(); ++column) {
    const std::string filter = column < 4 ? fmt::format("φ_{}", column + 1) : "exact φ";
    for (std::size_t k = 0; k < 5; ++k) {
      const std::string theirs = printed::moments[k][column];
      const double difference = std::abs(std::stod(theirs) / std::stod(nine[column][k]) - 1);
      const Mark mark = difference > 0.01 ? Mark::bad : Mark::none;
      const std::string& as_captioned = five[column][k];
      rows.push_back({filter,
                      fmt::format("L_{}", k),
                      {theirs, mark},
                      nine[column][k],
                      {fmt::format("{:.4f}%", 100 * difference), mark},
                      {as_captioned.empty() ? "too rough" : as_captioned, Mark::muted}});
      csv += fmt::format("{},{},{},{},{}\n", column < 4 ? fmt::format("phi_{}", column + 1) : "phi",
                         k, theirs, nine[column][k], as_captioned);
    }
  }
  support::write_file(folder / "moments.csv", csv);
  page.heading("Moments of the deconvolution filters (fig:momentCompute)");
  page.paragraph(
      "The caption gives p = 5, but the numbers are those of p = 9. The cells in red are wrong for "
      "either. With p = 5 the kernel is too rough at its edge for n = 3 and 4.");
  page.table({"Filter", "Moment", "Printed", "Ours, p = 9", "Difference", "Ours, p = 5"}, rows);
}

}  // namespace sphi::validation
