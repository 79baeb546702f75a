#include "support/html.hpp"

#include <fmt/format.h>

#include <array>

#include "support/base64.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"

namespace sphi::support {
namespace {

constexpr std::string_view page_style = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #222; max-width: 78em; margin: 2em auto;
       padding: 0 1em }
h2 { border-top: 1px solid #ccc; padding-top: 1em; margin-top: 1.5em }
p { max-width: 52em }
table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums }
th, td { border-bottom: 1px solid #ddd; padding: .2em .8em; text-align: left;
         overflow-wrap: anywhere }
.good { color: #067a46 }
.bad { color: #b3261e; font-weight: bold }
.muted { color: #777 }
.images { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(30em, 100%), 1fr)); gap: 1em }
.images img { width: 100% }
)";

}  // namespace

std::string escape_markup(std::string_view text) {
  std::string safe;
  for (const char c : as_utf8(std::string(text))) {
    if (std::string_view("&<>\"'").find(c) == std::string_view::npos) {
      safe += c;
    } else {
      safe += fmt::format("&#{};", static_cast<int>(c));
    }
  }
  return safe;
}

HtmlPage::HtmlPage(std::string_view title)
    : html_(fmt::format("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                        "<meta name=\"viewport\" content=\"width=device-width\">\n"
                        "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n",
                        escape_markup(title), page_style)) {}

void HtmlPage::heading(std::string_view text) { html_ += "<h2>" + escape_markup(text) + "</h2>\n"; }

void HtmlPage::paragraph(std::string_view text) { html_ += "<p>" + escape_markup(text) + "</p>\n"; }

void HtmlPage::table(const std::vector<std::string>& header, const std::vector<Row>& rows) {
  constexpr std::array classes{"", " class=\"good\"", " class=\"bad\"", " class=\"muted\""};
  html_ += "<table>\n<tr>";
  for (const std::string& name : header) html_ += "<th>" + escape_markup(name) + "</th>";
  for (const Row& row : rows) {
    html_ += "</tr>\n<tr>";
    for (const Cell& cell : row) {
      html_ += fmt::format("<td{}>{}</td>", classes[static_cast<std::size_t>(cell.mark)],
                           escape_markup(cell.text));
    }
  }
  html_ += "</tr>\n</table>\n";
}

void HtmlPage::images(const std::vector<std::filesystem::path>& files) {
  html_ += "<div class=\"images\">\n";
  for (const std::filesystem::path& file : files) {
    if (!std::filesystem::exists(file)) continue;
    html_ += fmt::format(
        "<img alt=\"{}\" src=\"data:image/{};base64,{}\">\n", escape_markup(file.stem().string()),
        file.extension() == ".svg" ? "svg+xml" : "png", to_base64(read_bytes(file)));
  }
  html_ += "</div>\n";
}

std::string HtmlPage::text() const { return html_ + "</body>\n</html>\n"; }

}  // namespace sphi::support
