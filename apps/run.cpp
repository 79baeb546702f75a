#include <csignal>
#include <iostream>
#include <sphi/error.hpp>
#include <sphi/filters/make_table.hpp>
#include <sphi/solver/run.hpp>
#include <sphi/solver/threads.hpp>

#include "apps/case_warnings.hpp"
#include "apps/commands.hpp"
#include "apps/progress_bar.hpp"
#include "apps/warning.hpp"
#include "solver/run/team.hpp"

namespace sphi::apps {
namespace {

struct RunArguments {
  std::filesystem::path source;
  std::vector<std::string> overrides;
  std::optional<int> threads;
  std::filesystem::path folder;
  std::optional<std::filesystem::path> resume;
  bool force = false;
};

volatile std::sig_atomic_t stop_requested = 0;

void stop_on_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU}) {
    // One that was ignored at the start, as under nohup, stays so.
    if (std::signal(signal, [](int /*signal*/) { stop_requested = 1; }) == SIG_IGN)
      std::signal(signal, SIG_IGN);
  }
  // A file size limit or a closed pipe then fails a write, and does not kill the program.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
}

std::string run_case(const solver::Team& team, const RunArguments& arguments) {
  if (arguments.threads) solver::set_threads(*arguments.threads);
  ProgressBar bar;
  const auto show_progress = [&](double time, double end) { bar.show(time, end); };
  const auto warn = [&](const std::string& text) {
    bar.clear();
    print_warning(text);
  };
  const solver::RunOptions options{.on_progress = show_progress,
                                   .on_warning = warn,
                                   .should_stop = [] { return stop_requested != 0; },
                                   .overwrite = arguments.force};
  if (arguments.resume) {
    stop_on_signals();
    return solver::resume(team, *arguments.resume, arguments.overrides, options);
  }
  if (arguments.source.empty()) throw InputError("give a case to run, or --resume DIR");
  if (arguments.folder.empty()) throw InputError("give the run's folder with -o DIR");
  const auto source = solver::Case::load(arguments.source, arguments.overrides);
  const filters::FilterTable table = source.filter_table(filters::make_table);
  for (const std::string& warning : case_warnings(source, table)) print_warning(warning);
  stop_on_signals();
  return solver::run(team, source, table, arguments.folder, options);
}

}  // namespace

void add_run(Command& program, const solver::Team& team) {
  auto arguments = std::make_shared<RunArguments>();
  Command run = program.subcommand("run", "Run a case and write its folder",
                                   "sphi run taylor-green --set method.scheme=sph -o results");
  const Option source =
      run.positional("case", arguments->source, "A TOML file, or the name of a built-in case");
  run.option("--set", arguments->overrides, "Change a key of the case; may be repeated")
      .value_name("SECTION.KEY=VALUE");
  run.option("--threads", arguments->threads, "Threads; by default, one for each core")
      .range(1, 1024);
  const Option folder =
      run.option("-o,--output", arguments->folder, "The run's folder").value_name("DIR");
  const Option force = run.flag("--force", arguments->force, "Replace the results in that folder");
  run.option("--resume", arguments->resume, "Go on from this folder's checkpoint")
      .value_name("DIR")
      .excludes(source)
      .excludes(folder)
      .excludes(force);
  run.action([arguments, &team] { std::cout << run_case(team, *arguments); });
}

}  // namespace sphi::apps
