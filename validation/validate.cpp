#include "validation/validate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sphi/error.hpp>

#include "support/files.hpp"
#include "support/folder_lock.hpp"
#include "support/text.hpp"
#include "validation/kept_findings.hpp"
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

using FindingsByName = std::map<std::string, Findings>;

FindingsByName finished_studies(const Request& request, const std::vector<StudyEntry>& known,
                                std::ostream& log) {
  FindingsByName finished;
  for (const StudyEntry& entry : known) {
    const std::filesystem::path folder = request.folder / entry.name;
    if (!has_kept_findings(folder)) continue;
    if (request.level == Level::quick) {
      throw InputError(request.folder.string() +
                       ": holds results of the full level; give the quick level another folder");
    }
    if (auto kept = kept_findings(folder)) {
      finished[entry.name] = std::move(*kept);
    } else {
      log << folder.string() << " is from another version of sphi, and is not used\n";
    }
  }
  return finished;
}

bool used_same_data(const Findings& findings, const ReferenceData& reference) {
  return std::ranges::all_of(findings.reference_checksums, [&](const auto& used) {
    return reference.checksum(used.first) == used.second;
  });
}

Findings run_study(const StudyEntry& entry, const Request& request,
                   const ReferenceData& reference) {
  const std::filesystem::path folder = request.folder / entry.name;
  support::make_folder(folder);
  drop_kept_findings(folder);
  Findings findings{entry.name, entry.title};
  Study study(findings, request.level, folder, reference);
  entry.run(study);
  if (study.is_full()) keep_findings(findings, folder);
  return findings;
}

void write_reports(const Request& request, const std::vector<StudyEntry>& known,
                   const FindingsByName& finished) {
  const std::string level = request.level == Level::full ? "full" : "quick";
  std::vector<Findings> in_order;
  for (const StudyEntry& entry : known) {
    if (finished.contains(entry.name)) in_order.push_back(finished.at(entry.name));
  }
  support::write_file(request.folder / "results.json", results_json(in_order, level));
  support::write_file(request.folder / "report.html", report_html(in_order, level, request.folder));
}

}  // namespace

int validate(const Request& request, std::ostream& out, std::ostream& log,
             const std::vector<StudyEntry>& known) {
  const std::vector<StudyEntry> chosen = chosen_studies(request, known);
  const ReferenceData reference(request.reference_data);
  support::make_folder(request.folder);
  const support::FolderLock lock(request.folder);
  FindingsByName finished = finished_studies(request, known, log);
  for (const auto& [name, findings] : finished) {
    if (std::ranges::count(chosen, name, &StudyEntry::name) == 0) out << summary_lines(findings);
  }
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    const std::string& name = chosen[k].name;
    const bool is_kept = finished.contains(name) && used_same_data(finished.at(name), reference);
    log << fmt::format("[{}/{}] {}{}\n", k + 1, chosen.size(), name,
                       is_kept ? ": kept from an earlier run" : "");
    if (!is_kept) finished[name] = run_study(chosen[k], request, reference);
    write_reports(request, known, finished);
    out << summary_lines(finished.at(name)) << std::flush;
  }

  int passed = 0;
  int failed = 0;
  std::size_t skipped = 0;
  for (const auto& [name, findings] : finished) {
    for (const Figure& figure : findings.figures) {
      if (figure.limit) ++(figure.passed() ? passed : failed);
    }
    skipped += findings.skipped.size();
  }
  out << fmt::format("{} passed, {} failed, {} skipped\n", passed, failed, skipped);
  return failed;
}

}  // namespace sphi::validation
