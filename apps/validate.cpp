#include "validation/validate.hpp"

#include <iostream>
#include <sphi/error.hpp>
#include <sphi/solver/threads.hpp>

#include "apps/commands.hpp"
#include "support/text.hpp"

namespace sphi::apps {
namespace {

struct ValidateArguments {
  validation::Request request;
  std::string level = "quick";
  std::optional<int> threads;
};

void validate_studies(ValidateArguments& arguments) {
  if (arguments.threads) solver::set_threads(*arguments.threads);
  if (arguments.level == "full") arguments.request.level = validation::Level::full;
  const int failed = validation::validate(arguments.request, std::cout, std::cerr);
  const std::string report = (arguments.request.folder / "report.html").string();
  if (failed > 0) throw RunError("a check failed; see " + report);
  std::cerr << "Report: " << report << '\n';
}

}  // namespace

void add_validate(Command& program) {
  auto arguments = std::make_shared<ValidateArguments>();
  std::vector<std::string> names;
  for (const auto& study : validation::all_studies()) names.push_back(study.name);
  Command validate =
      program.subcommand("validate", "Compare the schemes with exact and published results",
                         "sphi validate taylor-green --level quick -o report");
  validate.positional("name", arguments->request.names,
                      "Studies; by default all of " + support::join(names));
  validate.option("--level", arguments->level, "quick takes minutes, full may take hours")
      .choices({"quick", "full"});
  validate
      .option("--reference-data", arguments->request.reference_data,
              "A folder of published data; without it, some comparisons are skipped")
      .value_name("DIR");
  validate.option("--threads", arguments->threads, "Threads; by default, one for each core")
      .range(1, 1024);
  validate.option("-o,--output", arguments->request.folder, "The folder for the report")
      .value_name("DIR")
      .required();
  validate.action([arguments] { validate_studies(*arguments); });
}

}  // namespace sphi::apps
