#include <fmt/core.h>

#include <sphi/filters/make_table.hpp>

#include "apps/commands.hpp"
#include "apps/filter_options.hpp"
#include "support/files.hpp"

namespace sphi::apps {
namespace {

struct TableOptions {
  FilterOptions filter;
  std::optional<std::filesystem::path> output;
};

void run_table(const TableOptions& options) {
  const FilterOptions& filter = options.filter;
  const std::string csv =
      filters::to_csv(filters::make_table(filter.kernel, filter.dim, filter.order, filter.support));
  if (options.output) {
    support::write_file(*options.output, csv);
  } else {
    fmt::print("{}", csv);
  }
}

}  // namespace

void add_table(Command& program) {
  auto options = std::make_shared<TableOptions>();
  Command command =
      program.subcommand("table", "Tabulate w, phi_n and their slopes for a solver",
                         "sphi table --kernel wendland-c6 --dim 2 --order 1 -o filter.csv");
  options->filter.add_to(command);
  command.option("-o,--output", options->output, "The CSV file, in place of standard output")
      .value_name("FILE");
  command.action([options] { run_table(*options); });
}

}  // namespace sphi::apps
