#include "support/csv_layout.hpp"

#include <algorithm>
#include <tuple>

#include "support/text.hpp"

namespace sphi::support {
namespace {

constexpr int most_title_rows = 100;

bool starts_as_number(std::string_view line) {
  const std::size_t first = line.find_first_not_of(" \t,;|\"+-.");
  return first != std::string_view::npos && line[first] >= '0' && line[first] <= '9';
}

std::size_t count_names(const std::vector<std::string>& cells,
                        const std::vector<std::string>& names) {
  return std::count_if(names.begin(), names.end(), [&](const std::string& name) {
    return std::any_of(cells.begin(), cells.end(), [&](const std::string& cell) {
      return lower_case(trim_cell(cell)) == lower_case(name);
    });
  });
}

}  // namespace

std::string_view trim_cell(std::string_view cell) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  cell = trim(cell);
  while (cell.starts_with(no_break_space)) cell = trim(cell.substr(2));
  while (cell.ends_with(no_break_space)) cell = trim(cell.substr(0, cell.size() - 2));
  return cell;
}

bool take_record(std::string_view& text, char separator, std::vector<std::string>& cells) {
  cells.assign(1, {});
  bool in_quotes = false;
  bool blank = true;  // the cell so far
  while (!text.empty()) {
    const char c = text.front();
    text.remove_prefix(1);
    if (c == '"' && in_quotes && text.starts_with('"')) {
      cells.back() += c;
      blank = false;
      text.remove_prefix(1);
    } else if (c == '"' && (in_quotes || blank)) {
      in_quotes = !in_quotes;
    } else if (!in_quotes && (c == separator || (separator == ' ' && c == '\t'))) {
      if (separator != ' ' || !blank) cells.emplace_back();
      blank = true;
    } else if (c == '\n' && !in_quotes) {
      break;
    } else {
      cells.back() += c;
      blank = blank && (c == ' ' || c == '\t');
    }
  }
  return !in_quotes;
}

CsvLayout find_layout(std::string_view text, const std::vector<std::string>& required) {
  CsvLayout layout;
  // Of two rows with as many names, one that is no comment wins, then one that is not split by
  // blanks as a sentence is, then the later one.
  std::tuple<std::size_t, bool, bool, std::size_t, std::size_t> best{};
  std::string_view separators = ",;\t| ";
  std::vector<std::string> cells;
  int rows = 0;
  for (std::size_t start = 0, end = 0; start < text.size() && rows <= most_title_rows;
       start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    const std::string_view line = text.substr(start, end - start);
    if (line.find_first_not_of(" \t\r,;|\"") == std::string_view::npos) continue;
    if (rows == 0 && line.size() > 4 && lower_case(line.substr(0, 4)) == "sep=") {
      separators = line.substr(4, 1);
      continue;
    }
    const bool found = layout.header_start != std::string_view::npos;
    if (found && std::get<0>(best) == required.size() && starts_as_number(line)) break;
    const bool comment = trim(line).starts_with('#');
    const std::size_t skip = comment ? line.find('#') + 1 : 0;
    if (!comment) ++rows;
    for (const char separator : separators) {
      std::string_view record =
          required.empty() && !comment ? text.substr(start) : line.substr(skip);
      take_record(record, separator, cells);
      const std::size_t names = count_names(cells, required);
      const bool fits = !required.empty() && names == required.size();
      if (!fits &&
          (comment || separator == ' ' || (found && names == 0 && layout.header_start != start)))
        continue;
      const bool by_separator = separator != ' ' && cells.size() > 1;
      const auto rank = std::tuple(names, !comment, by_separator, start, cells.size());
      if (rank <= best) continue;
      best = rank;
      layout = {start + skip, separator};
    }
    if (required.empty() && !comment) break;
  }
  return layout;
}

}  // namespace sphi::support
