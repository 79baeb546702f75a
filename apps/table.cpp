#include <fmt/format.h>

#include <sphi/filters/make_table.hpp>

#include "apps/commands.hpp"
#include "apps/filter_options.hpp"
#include "apps/warning.hpp"
#include "filters/table/formats.hpp"
#include "support/files.hpp"

namespace sphi::apps {
namespace {

struct TableOptions {
  FilterOptions filter;
  std::optional<std::filesystem::path> output, plot;
  std::optional<std::string> format;
  std::string cpp_namespace = "sphi_filter";
};

std::string table_text(const filters::FilterTable& table, const TableOptions& options) {
  const std::string extension = options.output.value_or("").extension().string();
  const std::string format = options.format.value_or(extension.empty() ? "" : extension.substr(1));
  if (format == "json") return filters::to_json(table);
  if (format == "hpp" || format == "h" || format == "hh" || format == "hxx") {
    return filters::to_cpp_header(table, options.cpp_namespace);
  }
  return filters::to_csv(table);
}

support::Plot table_plot(const filters::FilterTable& table) {
  return {
      .title = fmt::format("{} in {}D", table.kernel, table.dim),
      .x = {.label = "q = r/h"},
      .y = {.label = "filter, for h = 1"},
      .series = {{.label = "w", .x = table.q, .y = table.w},
                 {.label = fmt::format("φ, order {}", table.order), .x = table.q, .y = table.phi}}};
}

void run_table(const TableOptions& options) {
  if (options.plot) support::check_plot_path(*options.plot);
  const FilterOptions& filter = options.filter;
  const filters::FilterTable table =
      filters::make_table(filter.kernel, filter.dim, filter.order, filter.support);
  const std::string text = table_text(table, options);
  if (options.output) {
    support::write_file(*options.output, text);
  } else {
    fmt::print("{}", text);
  }
  if (options.plot) save_plot_or_warn(table_plot(table), *options.plot);
}

}  // namespace

void add_table(Command& program) {
  auto options = std::make_shared<TableOptions>();
  Command command =
      program.subcommand("table", "Tabulate w, phi_n and their slopes for a solver",
                         "sphi table --kernel wendland-c6 --dim 2 --order 1 -o filter.csv");
  options->filter.add_to(command);
  command.option("-o,--output", options->output, "The table's file, in place of standard output")
      .value_name("FILE");
  command.option("--format", options->format, "By default from the file's extension, or else csv")
      .choices({"csv", "json", "hpp"});
  command.option("--namespace", options->cpp_namespace, "The namespace of a C++ header")
      .value_name("NAME");
  command.option("--plot", options->plot, "Also draw w and phi_n, as .svg, .png or .pdf")
      .value_name("FILE");
  command.action([options] { run_table(*options); });
}

}  // namespace sphi::apps
