#include <fmt/format.h>

#include <algorithm>
#include <sphi/spectral/spectrum.hpp>

#include "support/files.hpp"
#include "validation/figures/figures.hpp"
#include "validation/figures/printed.hpp"
#include "validation/plot_files.hpp"

namespace sphi::validation {
namespace {

std::vector<double> to_doubles(const std::vector<std::string>& decimals) {
  std::vector<double> values(decimals.size());
  std::ranges::transform(decimals, values.begin(), [](const auto& x) { return std::stod(x); });
  return values;
}

/// The leading digits that two plain decimals have in common.
std::ptrdiff_t shared_digits(std::string a, std::string b) {
  std::erase(a, '.');
  std::erase(b, '.');
  return std::ranges::mismatch(a, b).in1 - a.begin();
}

void add_constants(support::HtmlPage& page, const std::filesystem::path& folder,
                   const std::vector<spectral::Spectrum>& spectra) {
  std::string csv = "constant,printed,ours,shared_digits\n";
  std::vector<support::HtmlPage::Row> rows;
  const auto add = [&](const std::string& name, const std::string& meaning,
                       const std::string& theirs, const std::string& ours) {
    const auto digits = shared_digits(theirs, ours);
    const bool all = digits + 1 == static_cast<std::ptrdiff_t>(theirs.size());
    csv += fmt::format("{},{},{},{}\n", name, theirs, ours, digits);
    rows.push_back({name, meaning, theirs.substr(0, 26) + "…", ours.substr(0, 26) + "…",
                    fmt::format("{}{}", digits, all ? " or more" : "")});
  };
  for (std::size_t n = 0; n < spectra.size(); ++n) {
    add(fmt::format("K{}", "ABCD"[n]), fmt::format("restored dissipation, n = {}", n),
        printed::dissipation[n], spectra[n].dissipation_restored);
  }
  add("KN", "total dissipation", printed::dissipation.back(), spectra[0].dissipation_total);
  for (std::size_t n = 0; n < spectra.size(); ++n) {
    add(fmt::format("P{}", "ABCD"[n]), fmt::format("restored instability, n = {}", n),
        printed::instability[n], spectra[n].instability_restored);
  }
  add("PN", "total instability", printed::instability.back(), spectra[0].instability_total);
  support::write_file(folder / "constants.csv", csv);
  page.table({"Constant", "Meaning", "Printed", "Ours", "Digits that agree"}, rows);
}

support::Plot coefficient_plot(const std::vector<spectral::Spectrum>& spectra) {
  using support::Style;
  support::Plot plot{.x = {"n"},
                     .y = {.min = 0, .max = 1},
                     .series = {{"dissipation", {}, {}, Style::line, 0},
                                {"instability", {}, {}, Style::line, 1},
                                {"dissipation as printed", {}, {}, Style::points, 0},
                                {"instability as printed", {}, {}, Style::points, 1}}};
  for (std::size_t n = 0; n < spectra.size(); ++n) {
    const std::array values{
        std::stod(spectra[n].c_dissipation), std::stod(spectra[n].c_instability),
        1 - std::stod(printed::dissipation[n]) / std::stod(printed::dissipation.back()),
        std::stod(printed::instability[n]) / std::stod(printed::instability.back())};
    for (std::size_t s = 0; s < values.size(); ++s) {
      plot.series[s].x.push_back(static_cast<double>(n));
      plot.series[s].y.push_back(values[s]);
    }
  }
  return plot;
}

}  // namespace

void add_spectra(support::HtmlPage& page, const std::filesystem::path& folder) {
  std::vector<spectral::Spectrum> spectra;
  support::Plot phi_hat{.title = "Transform of φₙ", .x = {"kh"}};
  support::Plot transfer{.title = "Transform of φₙ times that of w", .x = {"kh"}};
  for (int n = 0; n <= 3; ++n) {
    spectra.push_back(spectral::compute_spectrum("wendland-c6", 2, n, 90, {.points = 121}));
    const std::string label = fmt::format("n = {}", n);
    const auto k = to_doubles(spectra.back().k);
    phi_hat.series.push_back({label, k, to_doubles(spectra.back().phi_hat)});
    transfer.series.push_back({label, k, to_doubles(spectra.back().transfer)});
  }

  page.heading("Dissipation and instability (fig:stability)");
  page.paragraph(
      "The caption says Wendland C5; the kernel is Wendland C6 in 2D. The paper prints about 230 "
      "digits of each constant.");
  page.images({save_with_data(coefficient_plot(spectra), folder, "coefficients")});
  add_constants(page, folder, spectra);

  page.heading("The filters in Fourier space (fig:fourierDeconv, fig:spectrumADM)");
  page.paragraph(
      "Wendland C6 in 2D. The paper's source does not hold the numbers of these curves. It says "
      "that the product tends to 1 for every k as n grows; that holds only for kh below 8.35, the "
      "nearest complex zero of the transform of w.");
  page.images(
      {save_with_data(phi_hat, folder, "phi_hat"), save_with_data(transfer, folder, "transfer")});
}

}  // namespace sphi::validation
