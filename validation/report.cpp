#include "validation/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/html.hpp"
#include "support/plot.hpp"

namespace sphi::validation {
namespace {

using Page = support::HtmlPage;

std::string limit_text(const Figure& figure) {
  return fmt::format("{} {:g}", figure.at_least ? "≥" : "≤", *figure.limit);
}

Page::Cell figure_cell(const Figure& figure) {
  if (!figure.limit) return fmt::format("{:.3g}", figure.value);
  return {
      fmt::format("{:.3g} ({} {})", figure.value, figure.passed() ? "✓" : "✗", limit_text(figure)),
      figure.passed() ? Page::Mark::good : Page::Mark::bad};
}

/// The place of a name in a list, which gains it if it is new.
std::size_t place_in(std::vector<std::string>& names, const std::string& name) {
  const auto place = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
  if (place == names.size()) names.push_back(name);
  return place;
}

/// One row for each quantity and one column for each scheme.
void add_side_by_side(Page& page, const std::vector<Figure>& figures) {
  std::vector<std::string> header{""};
  std::vector<std::string> quantities;
  for (const Figure& figure : figures) {
    place_in(header, figure.scheme);
    if (figure.quantity != "CPU seconds") place_in(quantities, figure.quantity);
  }
  quantities.emplace_back("CPU seconds");
  std::vector<Page::Row> rows(quantities.size(), Page::Row(header.size(), ""));
  for (const Figure& figure : figures) {
    Page::Row& row = rows[place_in(quantities, figure.quantity)];
    row[0] = figure.quantity;
    row[place_in(header, figure.scheme)] = figure_cell(figure);
  }
  page.table(header, rows);
}

Page::Row overview_row(const Findings& study) {
  const auto checks = std::ranges::count_if(study.figures, [](auto& f) { return !!f.limit; });
  const auto failed = std::ranges::count_if(study.figures, [](auto& f) { return !f.passed(); });
  return {study.title,
          study.name,
          std::to_string(checks - failed),
          {std::to_string(failed), failed > 0 ? Page::Mark::bad : Page::Mark::none},
          std::to_string(study.skipped.size())};
}

}  // namespace

std::string results_json(const std::vector<Findings>& studies, const std::string& level) {
  using Json = nlohmann::ordered_json;
  Json results{{"level", level},
               {"checks", Json::array()},
               {"measurements", Json::array()},
               {"skipped", Json::array()},
               {"studies", Json::array()}};
  for (const Findings& study : studies) {
    results["studies"].push_back({{"case", study.name},
                                  {"title", study.title},
                                  {"paragraphs", study.paragraphs},
                                  {"pictures", study.pictures}});
    for (const Figure& figure : study.figures) {
      Json entry{{"case", study.name},
                 {"scheme", figure.scheme},
                 {"quantity", figure.quantity},
                 {"value", figure.value}};
      if (figure.limit) {
        entry["limit"] = *figure.limit;
        entry["bound"] = figure.at_least ? "lower" : "upper";
        entry["passed"] = figure.passed();
      }
      results[figure.limit ? "checks" : "measurements"].push_back(entry);
    }
    for (const std::string& reason : study.skipped) {
      results["skipped"].push_back({{"case", study.name}, {"reason", reason}});
    }
  }
  return results.dump(2) + "\n";
}

std::string report_html(const std::vector<Findings>& studies, const std::string& level,
                        const std::filesystem::path& folder) {
  Page page("sphi validation, " + level + " level");
  page.paragraph(
      "A figure with a limit beside it is a check; the others are only reported. Each plot's "
      "numbers are in a CSV file in its study's folder.");
  if (!support::can_plot()) page.paragraph(support::gnuplot_advice);
  std::vector<Page::Row> overview(studies.size());
  std::ranges::transform(studies, overview.begin(), overview_row);
  page.table({"Study", "Name", "Passed", "Failed", "Skipped"}, overview);

  for (const Findings& study : studies) {
    page.heading(study.title);
    for (const std::string& paragraph : study.paragraphs) page.paragraph(paragraph);
    add_side_by_side(page, study.figures);
    for (const std::string& reason : study.skipped) page.paragraph("Skipped: " + reason);
    std::vector<std::filesystem::path> pictures(study.pictures.size());
    std::ranges::transform(study.pictures, pictures.begin(),
                           [&](const std::string& name) { return folder / study.name / name; });
    page.images(pictures);
  }
  return page.text();
}

std::string summary_lines(const Findings& study) {
  std::string lines;
  for (const Figure& figure : study.figures) {
    if (!figure.limit) continue;
    lines +=
        fmt::format("{}  {}, {}: {} = {:.3g} ({})\n", figure.passed() ? "pass" : "FAIL", study.name,
                    figure.scheme, figure.quantity, figure.value, limit_text(figure));
  }
  for (const std::string& reason : study.skipped) {
    lines += fmt::format("skip  {}: {}\n", study.name, reason);
  }
  return lines;
}

}  // namespace sphi::validation
