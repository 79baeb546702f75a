#include <fmt/format.h>

#include <numbers>
#include <sphi/filters/make_table.hpp>
#include <sphi/filters/moments.hpp>

#include "validation/figures/figures.hpp"
#include "validation/plot_files.hpp"

namespace sphi::validation {
namespace {

/// Every eighth row of a table's column, mirrored to run from −2 to 2.
std::vector<double> across_support(const std::vector<double>& column, double sign_on_left = 1) {
  std::vector<double> values;
  for (std::size_t k = column.size() - 1; k > 0; k -= 8) values.push_back(sign_on_left * column[k]);
  for (std::size_t k = 0; k < column.size(); k += 8) values.push_back(column[k]);
  return values;
}

}  // namespace

void add_filter_pair(support::HtmlPage& page, const std::filesystem::path& folder) {
  const char* plotted_kernel = "((1 - q^2/4)/(1 + q^2))^6";
  const auto first = filters::make_table(plotted_kernel, 2, 1);
  const auto second = filters::make_table(plotted_kernel, 2, 2);
  const auto moments = filters::compute_moments(plotted_kernel, 2, 2, 3, 17);
  const double alpha = std::stod(moments.normalization);
  const double laplacian_weight = std::stod(moments.M_tilde[1]) / 2;
  const double bilaplacian_weight = std::stod(moments.M_tilde[2]) / 24;

  // The paper plots φ = w − a ∇²w + a² ∇⁴w/2, whose weights are those of a Gaussian of w's height.
  const double a = 1 / (2 * std::numbers::pi * alpha);
  std::vector<double> as_printed(first.q.size());
  for (std::size_t k = 0; k < as_printed.size(); ++k) {
    const double laplacian = (first.phi[k] - first.w[k]) / laplacian_weight;
    const double bilaplacian = (second.phi[k] - first.phi[k]) / bilaplacian_weight;
    as_printed[k] = first.w[k] - a * laplacian + a * a / 2 * bilaplacian;
  }

  const auto q = across_support(first.q, -1);
  const auto captioned = filters::make_table("rational:6", 2, 2);
  const support::Plot printed_plot{
      .title = "The kernel that the paper plots",
      .x = {"q"},
      .series = {{"w", q, across_support(first.w)},
                 {"φ₂ as printed", q, across_support(as_printed), support::Style::dashed},
                 {"φ₂ corrected", q, across_support(second.phi)}}};
  const support::Plot captioned_plot{
      .title = "The kernel that the caption names: rational, p = 6",
      .x = {"q"},
      .series = {{"w", q, across_support(captioned.w)}, {"φ₂", q, across_support(captioned.phi)}}};

  page.heading("The filter pair (graph:convDeconvfilters)");
  page.paragraph(fmt::format(
      "The caption names the rational kernel with p = 6, but the plot is of α {}, and its φ takes "
      "a Gaussian's weights in place of the kernel's own.",
      plotted_kernel));
  page.images({save_with_data(printed_plot, folder, "filter_pair_printed"),
               save_with_data(captioned_plot, folder, "filter_pair_corrected")});
  const auto six_digits = [](double value) { return fmt::format("{:.6g}", value); };
  page.table({"", "Printed", "Corrected"},
             {{"Weight of ∇²w", six_digits(-a), six_digits(laplacian_weight)},
              {"Weight of ∇⁴w", six_digits(a * a / 2), six_digits(bilaplacian_weight)},
              {"φ₂(0)", six_digits(as_printed[0]), six_digits(second.phi[0])}});
}

}  // namespace sphi::validation
