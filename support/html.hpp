#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace sphi::support {

/// Text that is safe in HTML or XML, between tags and inside quotes.
std::string escape_markup(std::string_view text);

/// A self-contained HTML page, built from the top down. All text is escaped.
class HtmlPage {
 public:
  enum class Mark { none, good, bad, muted };

  struct Cell {
    Cell(std::string cell_text, Mark cell_mark = Mark::none)
        : text(std::move(cell_text)), mark(cell_mark) {}
    Cell(const char* cell_text) : text(cell_text) {}

    std::string text;
    Mark mark = Mark::none;
  };
  using Row = std::vector<Cell>;

  explicit HtmlPage(std::string_view title);

  void heading(std::string_view text);
  void paragraph(std::string_view text);
  void table(const std::vector<std::string>& header, const std::vector<Row>& rows);
  /// Embeds .svg or .png files, side by side. Those that do not exist are left out.
  void images(const std::vector<std::filesystem::path>& files);

  std::string text() const;

 private:
  std::string html_;
};

}  // namespace sphi::support
