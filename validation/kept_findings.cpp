#include "validation/kept_findings.hpp"

#include <nlohmann/json.hpp>
#include <sphi/error.hpp>

#include "support/files.hpp"

namespace sphi::validation {
namespace {

constexpr const char* findings_file = "findings.json";
constexpr int findings_format = 1;

nlohmann::ordered_json stored_figure(const Figure& figure) {
  nlohmann::ordered_json entry{
      {"scheme", figure.scheme}, {"quantity", figure.quantity}, {"value", figure.value}};
  // JSON has no number for these.
  if (!std::isfinite(figure.value)) entry["value"] = std::to_string(figure.value);
  if (figure.limit) entry[figure.at_least ? "at_least" : "at_most"] = *figure.limit;
  return entry;
}

Figure restored_figure(const nlohmann::ordered_json& entry) {
  const auto& value = entry.at("value");
  Figure figure{entry.at("scheme"), entry.at("quantity"),
                value.is_string() ? std::stod(value.get<std::string>()) : value.get<double>()};
  figure.at_least = entry.contains("at_least");
  const char* bound = figure.at_least ? "at_least" : "at_most";
  if (entry.contains(bound)) figure.limit = entry.at(bound).get<double>();
  return figure;
}

}  // namespace

void keep_findings(const Findings& findings, const std::filesystem::path& study_folder) {
  nlohmann::ordered_json stored{{"format", findings_format},
                                {"version", SPHI_VERSION},
                                {"level", "full"},
                                {"name", findings.name},
                                {"title", findings.title},
                                {"reference_data", findings.reference_checksums},
                                {"paragraphs", findings.paragraphs},
                                {"skipped", findings.skipped},
                                {"pictures", findings.pictures},
                                {"figures", nlohmann::ordered_json::array()}};
  for (const Figure& figure : findings.figures) stored["figures"].push_back(stored_figure(figure));
  support::write_file(study_folder / findings_file, stored.dump(2) + "\n");
}

bool has_kept_findings(const std::filesystem::path& study_folder) {
  std::error_code ignored;
  return std::filesystem::exists(study_folder / findings_file, ignored);
}

std::optional<Findings> kept_findings(const std::filesystem::path& study_folder) {
  if (!has_kept_findings(study_folder)) return std::nullopt;
  const std::filesystem::path path = study_folder / findings_file;
  const std::string text = support::read_text(path);
  try {
    const auto stored = nlohmann::ordered_json::parse(text);
    if (stored.at("format") != findings_format || stored.at("version") != SPHI_VERSION) {
      return std::nullopt;
    }
    Findings findings{stored.at("name"), stored.at("title")};
    stored.at("reference_data").get_to(findings.reference_checksums);
    stored.at("paragraphs").get_to(findings.paragraphs);
    stored.at("skipped").get_to(findings.skipped);
    stored.at("pictures").get_to(findings.pictures);
    for (const auto& entry : stored.at("figures")) {
      findings.figures.push_back(restored_figure(entry));
    }
    return findings;
  } catch (const std::exception& error) {
    throw InputError(path.string() + ": damaged; delete it to run the study again. " +
                     error.what());
  }
}

void drop_kept_findings(const std::filesystem::path& study_folder) {
  std::filesystem::remove(study_folder / findings_file);
}

}  // namespace sphi::validation
