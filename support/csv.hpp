#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sphi::support {

/// A CSV file of numbers under a header row, in the dialects of docs/input-files.md. Column names
/// match in any letter case. Every error is an InputError with file and line.
class Csv {
 public:
  /// `required` names the columns that the header row must have.
  static Csv read(const std::filesystem::path& path, const std::vector<std::string>& required);
  static Csv parse(std::string_view text, const std::string& file_name,
                   const std::vector<std::string>& required, std::size_t first_line = 1);

  /// The leading "# key: value" lines, by key in lower case. Several values are on several lines.
  const std::map<std::string, std::string>& metadata() const { return metadata_; }
  const std::vector<std::string>& header() const { return header_; }
  std::size_t rows() const { return lines_.size(); }
  bool has(std::string_view name) const;
  /// A column whose every cell is a finite number, or is empty where `for_empty` stands in.
  std::vector<double> column(std::string_view name, std::optional<double> for_empty = {}) const;
  /// "file:line" of a row, for messages.
  std::string place(std::size_t row) const;
  [[noreturn]] void refuse_header(std::string_view cause) const { fail(header_line_, cause); }

 private:
  void read_preamble(std::string_view text);
  void add_metadata(std::string_view comment);
  void add_row(const std::vector<std::string>& cells, std::size_t line);
  double number(std::string_view cell, std::size_t row, std::string_view name) const;
  std::size_t column_index(std::string_view name) const;
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;

  std::string file_name_;
  std::map<std::string, std::string> metadata_;
  std::vector<std::string> header_;
  std::vector<std::size_t> lines_;
  std::size_t header_line_ = 0;
  char separator_ = ',';
  bool shows_decimal_point_ = false;  ///< in a number that can be read in one way only
  bool shows_decimal_comma_ = false;
  std::string cells_;                        ///< every cell's text, row after row
  std::vector<std::size_t> cell_starts_{0};  ///< and where each starts
};

/// Text as one CSV cell, quoted where needed. What a spreadsheet would run as a formula gets
/// an apostrophe in front.
std::string csv_cell(std::string_view text);

}  // namespace sphi::support
