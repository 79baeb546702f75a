#include <iostream>
#include <sphi/filters/make_table.hpp>
#include <sphi/solver/run.hpp>
#include <sphi/solver/threads.hpp>
#include <sphi/spectral/advice.hpp>

#include "apps/commands.hpp"
#include "apps/progress_bar.hpp"
#include "solver/case/settings.hpp"

namespace sphi::apps {
namespace {

struct RunArguments {
  std::filesystem::path source;
  std::vector<std::string> overrides;
  std::optional<int> threads;
  std::filesystem::path folder;
};

void print_warning(const std::string& text) { std::cerr << "sphi: warning: " << text << '\n'; }

void warn_of_poor_settings(const solver::Method& method, const filters::FilterTable& table) {
  using solver::Scheme;
  if (method.scheme != Scheme::sph && method.scheme != Scheme::sphi) return;
  const auto kernel =
      method.scheme == Scheme::sphi ? spectral::GradientKernel::phi : spectral::GradientKernel::w;
  for (const std::string& warning : spectral::run_warnings(table, kernel, method.h_ratio)) {
    print_warning(warning);
  }
}

std::string run_case(const RunArguments& arguments) {
  if (arguments.threads) solver::set_threads(*arguments.threads);
  const auto source = solver::Case::load(arguments.source, arguments.overrides);
  const filters::FilterTable table = source.filter_table(filters::make_table);
  warn_of_poor_settings(settings_of(source).method, table);
  ProgressBar bar;
  return solver::run(source, table, arguments.folder,
                     {.on_progress = [&](double time, double end) { bar.show(time, end); },
                      .on_warning =
                          [&](const std::string& text) {
                            bar.clear();
                            print_warning(text);
                          }});
}

}  // namespace

void add_run(Command& program) {
  auto arguments = std::make_shared<RunArguments>();
  Command run = program.subcommand("run", "Run a case and write its folder",
                                   "sphi run taylor-green --set method.scheme=sph -o results");
  run.positional("case", arguments->source, "A TOML file, or the name of a built-in case")
      .required();
  run.option("--set", arguments->overrides, "Change a key of the case; may be repeated")
      .value_name("SECTION.KEY=VALUE");
  run.option("--threads", arguments->threads, "Threads; by default, one for each core")
      .range(1, 1024);
  run.option("-o,--output", arguments->folder, "The run's folder").value_name("DIR").required();
  run.action([arguments] { std::cout << run_case(*arguments); });
}

}  // namespace sphi::apps
