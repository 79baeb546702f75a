#include "validation/figures/figures.hpp"

#include <iostream>

#include "apps/commands.hpp"
#include "support/plot.hpp"

namespace sphi::apps {

void add_figures(Command& program) {
  auto folder = std::make_shared<std::filesystem::path>();
  Command figures = program.subcommand("figures", "Recompute the paper's table and plots",
                                       "sphi figures -o figures");
  figures.option("-o,--output", *folder, "The folder for the CSV files, plots and HTML page")
      .value_name("DIR")
      .required();
  figures.action([folder] {
    if (!support::can_plot()) std::cerr << "sphi: warning: " << support::gnuplot_advice << '\n';
    std::cout << validation::write_figures(*folder).string() << '\n';
  });
}

}  // namespace sphi::apps
