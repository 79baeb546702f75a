#include "support/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sphi/error.hpp>

#include "support/csv_layout.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace sphi::support {
namespace {

/// Whether the mark in a number could separate thousands, as in 1,234 or 12.500.
bool may_be_grouped(std::string_view number) {
  const std::string_view digits =
      number.substr(std::min(number.size(), number.find_first_of("0123456789.,")));
  const std::size_t mark = digits.find_first_of(".,");
  return mark >= 1 && mark <= 3 && digits.size() == mark + 4 && digits[0] != '0' &&
         digits.find_first_of("eEdD") == std::string_view::npos;
}

/// A row that starts with a spreadsheet's error value, such as #DIV/0! or #N/A, is no comment.
bool is_comment(std::string_view line) {
  const std::string_view first = line.substr(0, line.find_first_of(",;|\t "));
  const bool is_error = first == "#N/A" || first == "#NV" || first.ends_with('!') ||
                        first.ends_with('?') ||
                        (first.starts_with("###") && line.find_first_of(",;|\t") == first.size());
  return line.starts_with('#') && !is_error;
}

std::size_t count_lines(std::string_view text) {
  return std::count(text.begin(), text.end(), '\n');
}

/// The number of cells, less the empty ones at the end.
std::size_t filled_width(const std::vector<std::string>& cells) {
  std::size_t width = cells.size();
  while (width > 0 && trim_cell(cells[width - 1]).empty()) --width;
  return width;
}

}  // namespace

Csv Csv::read(const std::filesystem::path& path, const std::vector<std::string>& required) {
  return parse(read_text(path), path.string(), required);
}

Csv Csv::parse(std::string_view text, const std::string& file_name,
               const std::vector<std::string>& required, std::size_t first_line) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
  Csv csv;
  csv.file_name_ = file_name;
  const CsvLayout layout = find_layout(text, required);
  if (layout.header_start == std::string_view::npos) {
    throw InputError(file_name + ": there is no header row");
  }
  csv.separator_ = layout.separator;
  const std::string_view preamble = text.substr(0, layout.header_start);
  csv.read_preamble(preamble);
  text.remove_prefix(preamble.size());
  std::vector<std::string> cells;
  for (std::size_t line = first_line + count_lines(preamble); !text.empty();) {
    const std::string_view before = text;
    const std::string_view raw_line = text.substr(0, text.find('\n'));
    if (is_comment(trim(raw_line))) {
      text.remove_prefix(std::min(text.size(), raw_line.size() + 1));
    } else {
      if (!take_record(text, csv.separator_, cells)) csv.fail(line, "a quote is never closed");
      csv.add_row(cells, line);
    }
    line += count_lines(before.substr(0, before.size() - text.size()));
  }
  if (csv.header_.empty()) throw InputError(file_name + ": there is no header row");
  for (const auto& name : required) csv.column_index(name);
  return csv;
}

void Csv::read_preamble(std::string_view text) {
  std::vector<std::string> cells;
  for (std::size_t line = 1; !text.empty(); ++line) {
    std::string_view row = trim(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(text.size() - 1, text.find('\n')) + 1);
    if (row.starts_with('#')) {  // a spreadsheet pads it with separators
      add_metadata(row.substr(1, row.find_last_not_of(std::string{separator_, ' '})));
      continue;
    }
    take_record(row, separator_, cells);
    cells.resize(filled_width(cells));
    if (!cells.empty() && cells[0].starts_with('#')) add_metadata(join(cells, ",").substr(1));
    if (cells.size() > 1 && std::all_of(cells.begin(), cells.end(), [](const std::string& cell) {
          return parse_cell(trim_cell(cell)).has_value();
        })) {
      fail(line, "a row of numbers stands above the header row");
    }
  }
}

void Csv::add_metadata(std::string_view comment) {
  const std::size_t colon = comment.find(':');
  if (colon == std::string_view::npos) return;
  const std::string key = lower_case(trim(comment.substr(0, colon)));
  const std::string_view value = trim(comment.substr(colon + 1));
  const auto [entry, is_new] = metadata_.try_emplace(key, value);
  if (!is_new && entry->second != value) entry->second.append("\n").append(value);
}

void Csv::add_row(const std::vector<std::string>& cells, std::size_t line) {
  const std::size_t width = filled_width(cells);
  if (width == 0) return;
  if (header_.empty()) {
    for (std::size_t k = 0; k < width; ++k) header_.emplace_back(trim_cell(cells[k]));
    header_line_ = line;
    return;
  }
  if (cells.size() < header_.size()) {
    fail(line, fmt::format("{} cells, but the header row has {}", cells.size(), header_.size()));
  }
  if (width > header_.size()) {
    fail(line, fmt::format("{} cells, but the header row has {}{}", width, header_.size(),
                           separator_ == ',' ? "; a number with a comma needs quotes" : ""));
  }
  lines_.push_back(line);
  for (std::size_t k = 0; k < header_.size(); ++k) {
    const std::string_view cell = trim_cell(cells[k]);
    const auto shows = [&](char mark) {
      return cell.find(mark) != std::string_view::npos && !may_be_grouped(cell) && parse_cell(cell);
    };
    shows_decimal_point_ = shows_decimal_point_ || shows('.');
    shows_decimal_comma_ = shows_decimal_comma_ || shows(',');
    cells_ += cell;
    cell_starts_.push_back(cells_.size());
  }
}

bool Csv::has(std::string_view name) const {
  return std::any_of(header_.begin(), header_.end(), [&](const std::string& given) {
    return lower_case(given) == lower_case(name);
  });
}

std::size_t Csv::column_index(std::string_view name) const {
  const bool exact = std::find(header_.begin(), header_.end(), name) != header_.end();
  const auto matches = [&](const std::string& given) {
    return exact ? given == name : lower_case(given) == lower_case(name);
  };
  const auto count = std::count_if(header_.begin(), header_.end(), matches);
  if (count != 1) {
    refuse_header(fmt::format("{} column {} in the header row {}",
                              count == 0 ? "no" : "more than one", quote(name),
                              quote(join(header_, ","))));
  }
  return std::find_if(header_.begin(), header_.end(), matches) - header_.begin();
}

double Csv::number(std::string_view cell, std::size_t row, std::string_view name) const {
  const auto refuse = [&](std::string_view cause) {
    fail(lines_[row], fmt::format("{} in column {} {}", quote(cell), quote(name), cause));
  };
  const auto value = parse_cell(cell);
  if (!value) {
    if (cell.find(unknown_character) != std::string_view::npos) {
      refuse("has a character of a legacy code page; save the file as UTF-8");
    }
    const bool grouped =
        cell.find_first_of("0123456789") != std::string_view::npos &&
        cell.find_first_not_of("+-0123456789., '\u00A0\u202F") == std::string_view::npos;
    refuse(grouped ? "is not a finite number; write it without thousands separators"
                   : "is not a finite number");
  }
  if (may_be_grouped(cell)) {
    const bool is_decimal =
        cell.find(',') != std::string_view::npos
            ? shows_decimal_comma_ && !shows_decimal_point_
            : !shows_decimal_comma_ && (shows_decimal_point_ || separator_ != ';');
    if (!is_decimal) {
      refuse(
          "is ambiguous: its mark may separate thousands. Leave the mark out if it does, or else "
          "add a 0 at the end");
    }
  }
  return value.value_or(0);
}

std::vector<double> Csv::column(std::string_view name, std::optional<double> for_empty) const {
  const std::size_t index = column_index(name);
  std::vector<double> values(rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::size_t k = row * header_.size() + index;
    const auto cell =
        std::string_view(cells_).substr(cell_starts_[k], cell_starts_[k + 1] - cell_starts_[k]);
    values[row] = cell.empty() && for_empty ? *for_empty : number(cell, row, name);
  }
  return values;
}

std::string Csv::place(std::size_t row) const {
  return fmt::format("{}:{}", file_name_, lines_.at(row));
}

void Csv::fail(std::size_t line, std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: {}", file_name_, line, cause));
}

std::string csv_cell(std::string_view text) {
  const bool runs = trim(text).find_first_of("=+-@") == 0 && !parse_double(trim(text));
  if (!runs && text.find_first_of(",;|\t\"\r\n#") == std::string_view::npos && trim(text) == text) {
    return std::string(text);
  }
  std::string cell = runs ? "\"'" : "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

}  // namespace sphi::support
