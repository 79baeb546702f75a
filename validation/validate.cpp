#include "validation/validate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sphi/error.hpp>

#include "support/files.hpp"
#include "support/text.hpp"
#include "validation/report.hpp"

namespace sphi::validation {
namespace {

std::vector<StudyEntry> chosen_studies(const Request& request, std::vector<StudyEntry> studies) {
  std::vector<std::string> known(studies.size());
  std::ranges::transform(studies, known.begin(), &StudyEntry::name);
  for (const std::string& name : request.names) {
    if (std::ranges::count(known, name) > 0) continue;
    throw InputError(
        fmt::format("no study {}; {}", support::quote(name), support::suggestion(name, known)));
  }
  std::erase_if(studies, [&](const StudyEntry& entry) {
    return !request.names.empty() && std::ranges::count(request.names, entry.name) == 0;
  });
  return studies;
}

}  // namespace

int validate(const Request& request, std::ostream& out, std::ostream& log,
             const std::vector<StudyEntry>& known) {
  const std::vector<StudyEntry> chosen = chosen_studies(request, known);
  const std::string level = request.level == Level::full ? "full" : "quick";
  std::vector<Findings> done;
  int passed = 0;
  int failed = 0;
  std::size_t skipped = 0;
  for (const StudyEntry& entry : chosen) {
    log << fmt::format("[{}/{}] {}\n", done.size() + 1, chosen.size(), entry.name);
    support::make_folder(request.folder / entry.name);
    Findings& findings = done.emplace_back(Findings{entry.name, entry.title});
    Study study(findings, request.level, request.folder / entry.name);
    entry.run(study);

    support::write_file(request.folder / "results.json", results_json(done, level));
    support::write_file(request.folder / "report.html", report_html(done, level, request.folder));
    out << summary_lines(findings) << std::flush;
    for (const Figure& figure : findings.figures) {
      if (figure.limit) ++(figure.passed() ? passed : failed);
    }
    skipped += findings.skipped.size();
  }
  out << fmt::format("{} passed, {} failed, {} skipped\n", passed, failed, skipped);
  return failed;
}

}  // namespace sphi::validation
