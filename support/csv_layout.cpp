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
                        const std::vector<std::string>& names, Naming naming) {
  return std::count_if(names.begin(), names.end(), [&](const std::string& name) {
    return std::any_of(cells.begin(), cells.end(), [&](const std::string& cell) {
      return naming(trim_cell(cell)) == lower_case(name);
    });
  });
}

/// One reading of a row as the header.
struct Candidate {
  std::size_t names = 0;  ///< how many of the required ones it has
  bool is_comment = false;
  std::size_t cells = 0;
  CsvLayout layout;

  /// Of two rows with as many names, one that is no comment wins, then one that is not split by
  /// blanks as a sentence is, then the later one; but of rows with no name, the first.
  auto rank() const {
    const bool is_separated = names > 0 && layout.separator != ' ' && cells > 1;
    const std::size_t place = names > 0 ? layout.header_start : ~layout.header_start;
    return std::tuple(names, !is_comment, is_separated, place, cells);
  }
};

/// Replaces `best` by any better reading of the line at `start`.
void try_as_header(std::string_view text, std::size_t start, std::string_view separators,
                   const std::vector<std::string>& required, Naming naming, Candidate& best) {
  const std::string_view line = text.substr(start, text.find('\n', start) - start);
  const bool is_comment = trim(line).starts_with('#');
  const std::size_t skip = is_comment ? line.find('#') + 1 : 0;
  std::vector<std::string> cells;
  for (const char separator : separators) {
    // With no names to look for there are no titles, whose quotes need not be closed.
    std::string_view record =
        required.empty() && !is_comment ? text.substr(start) : line.substr(skip);
    take_record(record, separator, cells);
    const Candidate row{
        count_names(cells, required, naming), is_comment, cells.size(), {start + skip, separator}};
    const bool has_all = !required.empty() && row.names == required.size();
    if ((has_all || (!is_comment && separator != ' ')) && row.rank() > best.rank()) best = row;
  }
}

}  // namespace

std::optional<double> parse_cell(std::string_view cell) {
  if (const auto value = parse_double(cell)) return value;
  constexpr std::string_view minus = "−";
  std::string plain(cell);
  if (cell.starts_with(minus)) plain.replace(0, minus.size(), 1, '-');
  for (char& c : plain) {
    if (c == ',') c = '.';
    if (c == 'D' || c == 'd') c = 'e';
  }
  return parse_double(plain);
}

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

CsvLayout find_layout(std::string_view text, const std::vector<std::string>& required,
                      Naming naming) {
  Candidate best;
  std::string_view separators = ",;\t| ";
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
    if (best.cells > 0 && best.names == required.size() && starts_as_number(line)) break;
    try_as_header(text, start, separators, required, naming, best);
    if (trim(line).starts_with('#')) continue;
    if (required.empty()) break;
    ++rows;
  }
  return best.layout;
}

}  // namespace sphi::support
