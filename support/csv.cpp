#include "support/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sphi/error.hpp>

#include "support/files.hpp"
#include "support/text.hpp"

namespace sphi::support {
namespace {

/// Removes one record (RFC 4180) from the front of `text`. False if a quote is never closed.
bool take_record(std::string_view& text, std::vector<std::string>& cells) {
  cells.assign(1, {});
  bool in_quotes = false;
  while (!text.empty()) {
    const char c = text.front();
    text.remove_prefix(1);
    if (c == '"' && in_quotes && text.starts_with('"')) {
      cells.back() += c;
      text.remove_prefix(1);
    } else if (c == '"' && (in_quotes || trim(cells.back()).empty())) {
      in_quotes = !in_quotes;
    } else if (c == ',' && !in_quotes) {
      cells.emplace_back();
    } else if (c == '\n' && !in_quotes) {
      break;
    } else {
      cells.back() += c;
    }
  }
  return !in_quotes;
}

}  // namespace

Csv Csv::read(const std::filesystem::path& path, const std::vector<std::string>& required) {
  return parse(read_text(path), path.string(), required);
}

Csv Csv::parse(std::string_view text, const std::string& file_name,
               const std::vector<std::string>& required) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
  Csv csv;
  csv.file_name_ = file_name;
  std::vector<std::string> cells;
  for (std::size_t line = 1; !text.empty();) {
    const std::string_view before = text;
    const std::string_view raw_line = text.substr(0, text.find('\n'));
    if (trim(raw_line).starts_with('#')) {
      if (csv.header_.empty()) csv.add_metadata(trim(raw_line).substr(1));
      text.remove_prefix(std::min(text.size(), raw_line.size() + 1));
    } else {
      if (!take_record(text, cells)) csv.fail(line, "a quote is never closed");
      csv.add_row(cells, line);
    }
    line += std::count(before.begin(), before.end() - text.size(), '\n');
  }
  if (csv.header_.empty()) throw InputError(file_name + ": there is no header row");
  for (const auto& name : required) csv.column_index(name);
  return csv;
}

void Csv::add_metadata(std::string_view comment) {
  const std::size_t colon = comment.find(':');
  if (colon == std::string_view::npos) return;
  const std::string key(trim(comment.substr(0, colon)));
  const std::string_view value = trim(comment.substr(colon + 1));
  const auto [entry, is_new] = metadata_.try_emplace(key, value);
  if (!is_new && entry->second != value) entry->second.append("\n").append(value);
}

void Csv::add_row(const std::vector<std::string>& cells, std::size_t line) {
  if (std::all_of(cells.begin(), cells.end(), [](auto& cell) { return trim(cell).empty(); }))
    return;
  if (header_.empty()) {
    for (const auto& cell : cells) header_.emplace_back(trim(cell));
    header_line_ = line;
    return;
  }
  if (cells.size() != header_.size()) {
    fail(line, fmt::format("{} cells, but the header row has {}", cells.size(), header_.size()));
  }
  lines_.push_back(line);
  for (const auto& cell : cells) {
    cells_ += trim(cell);
    cell_starts_.push_back(cells_.size());
  }
}

bool Csv::has(std::string_view name) const {
  return std::find(header_.begin(), header_.end(), name) != header_.end();
}

std::size_t Csv::column_index(std::string_view name) const {
  const auto count = std::count(header_.begin(), header_.end(), name);
  if (count != 1) {
    fail(header_line_,
         fmt::format("{} column {} in the header row {}", count == 0 ? "no" : "more than one",
                     quote(name), quote(join(header_, ","))));
  }
  return std::find(header_.begin(), header_.end(), name) - header_.begin();
}

std::vector<double> Csv::column(std::string_view name) const {
  const std::size_t index = column_index(name);
  std::vector<double> values(rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::size_t k = row * header_.size() + index;
    const auto cell =
        std::string_view(cells_).substr(cell_starts_[k], cell_starts_[k + 1] - cell_starts_[k]);
    const auto value = parse_double(cell);
    if (!value) {
      fail(lines_[row],
           fmt::format("{} in column {} is not a finite number", quote(cell), quote(name)));
    }
    values[row] = *value;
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
  if (text.find_first_of(",\"\r\n#") == std::string_view::npos && trim(text) == text) {
    return std::string(text);
  }
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

}  // namespace sphi::support
