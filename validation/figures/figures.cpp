#include "validation/figures/figures.hpp"

#include "support/files.hpp"
#include "support/plot.hpp"

namespace sphi::validation {

std::filesystem::path write_figures(const std::filesystem::path& folder) {
  support::make_folder(folder);
  support::HtmlPage page("The figures of the SPH-i paper, recomputed");
  page.paragraph(
      "K. Chola, Unsmoothed Particle Hydrodynamics: exact resolution of identity method. Figures "
      "are named by their LaTeX labels. Each one's numbers are in a CSV file beside this page.");
  if (!support::can_plot()) page.paragraph(support::gnuplot_advice);
  add_moment_table(page, folder);
  add_filter_pair(page, folder);
  add_spectra(page, folder);
  support::write_file(folder / "index.html", page.text());
  return folder / "index.html";
}

}  // namespace sphi::validation
