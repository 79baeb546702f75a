#include "solver/files/table_head.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sphi/error.hpp>

#include "solver/files/column_names.hpp"
#include "support/csv_layout.hpp"

namespace sphi::solver {
namespace {

using Cells = std::vector<std::string>;

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

/// The next line that is neither empty nor a comment.
std::string_view take_row(std::string_view& text) {
  while (!text.empty()) {
    const std::string_view line = support::trim(take_line(text));
    if (!line.empty() && !line.starts_with('#')) return line;
  }
  return {};
}

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  support::take_record(line, separator, cells);
  for (std::string& cell : cells) cell = std::string(support::trim_cell(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

bool are_numbers(const Cells& cells) {
  return !cells.empty() && std::ranges::all_of(cells, [](const std::string& cell) {
    return support::parse_cell(cell).has_value();
  });
}

/// The first that splits a row into so many numbers.
std::optional<char> separator_for(std::string_view row, std::size_t count) {
  for (const char separator : {';', '\t', '|', ' ', ','}) {
    const Cells cells = cells_of(row, separator);
    if (cells.size() == count && are_numbers(cells)) return separator;
  }
  return std::nullopt;
}

std::string header_row(const Cells& headings, char separator) {
  std::string row;
  for (const std::string& heading : headings) {
    row += '"';
    for (const char c : heading) row.append(c == '"' ? 2 : 1, c);
    row += {'"', separator};
  }
  if (!row.empty()) row.pop_back();
  return row + '\n';
}

std::string empty_lines_for(std::string_view text) {
  std::string lines(std::ranges::count(text, '\n'), '\n');
  return lines;
}

TableHead lammps_head(std::string_view text, const std::string& file_name) {
  TableHead head;
  std::optional<Box> box;
  std::string_view rest = text;
  const auto take_number = [&] { return support::parse_double(take_row(rest)); };
  while (head.headings.empty()) {
    if (rest.empty())
      throw InputError(file_name + ": the dump has no line 'ITEM: ATOMS' with columns");
    const std::string_view item = support::trim(take_line(rest));
    if (item == "ITEM: TIME") head.time = take_number();
    if (item == "ITEM: NUMBER OF ATOMS") head.rows = support::parse_int(take_row(rest));
    if (item.starts_with("ITEM: ATOMS")) head.headings = cells_of(item.substr(11), ' ');
    if (!item.starts_with("ITEM: BOX BOUNDS")) continue;
    box.emplace();
    for (int a = 0; a < 3 && box; ++a) {
      const Cells ends = cells_of(take_row(rest), ' ');
      if (ends.size() == 2 && are_numbers(ends)) {
        box->min[a] = *support::parse_cell(ends[0]);
        box->max[a] = *support::parse_cell(ends[1]);
      } else {
        box.reset();
      }
    }
  }
  const bool is_scaled = std::ranges::none_of(
      head.headings, [](const std::string& name) { return our_column(name) == "x"; });
  for (std::string& name : head.headings) {
    if (!is_scaled || name.find_first_of("xyz") != 0 ||
        (name.substr(1) != "s" && name.substr(1) != "su"))
      continue;
    if (!box)
      throw InputError(file_name + ": scaled positions need an upright box; dump x y z instead");
    name.resize(1);
    head.scaled_by = box;
  }
  head.length = text.size() - rest.size();
  head.csv = empty_lines_for(text.substr(0, head.length - 1));
  head.header_line = head.csv.size() + 1;
  head.csv += header_row(head.headings, ' ');
  head.units.resize(head.headings.size());
  return head;
}

/// DualSPHysics puts a table of one row above the particles, which begins with the time.
std::optional<double> summary_time(std::string_view preamble, char separator) {
  const Cells names = cells_of(take_row(preamble), separator);
  const Cells values = cells_of(take_row(preamble), separator);
  if (!are_numbers(values) || names.size() != values.size() || !take_row(preamble).empty() ||
      !support::lower_case(names[0]).starts_with("time")) {
    return std::nullopt;
  }
  return support::parse_cell(values[0]);
}

/// Where blanks separate them, "x [m] y [m]" is two headings.
Cells with_units_joined(const Cells& words) {
  Cells headings;
  for (const std::string& word : words) {
    if (!headings.empty() && word.find_first_of("([") == 0) {
      headings.back() += ' ' + word;
    } else {
      headings.push_back(word);
    }
  }
  return headings;
}

/// A row is one of units if it has a unit of length under x.
std::optional<Cells> units_in(std::string_view row, char separator, const Cells& headings) {
  Cells units = cells_of(row, separator);
  units.resize(headings.size());
  for (std::string& unit : units) {
    if (unit.find_first_of("([") == 0) unit = unit_of(unit);
  }
  const Cells lengths{"m", "km", "cm", "mm", "um", "µm", "μm", "nm", "in", "ft", "-", "L"};
  for (std::size_t k = 0; k < units.size(); ++k) {
    if (our_column(headings[k]) == "x" && std::ranges::count(lengths, units[k]) > 0) return units;
  }
  return std::nullopt;
}

}  // namespace

TableHead read_table_head(std::string_view text, const std::string& file_name, int dim) {
  if (text.starts_with("ITEM:")) return lammps_head(text, file_name);
  Cells axes{"x", "y", "z"};
  axes.resize(dim);
  const support::CsvLayout layout = support::find_layout(text, axes, our_column);
  if (layout.header_start == std::string_view::npos)
    throw InputError(file_name + ": there is no header row");
  std::string_view rest = text.substr(layout.header_start);
  if (const std::string_view first = take_row(rest);
      are_numbers(cells_of(first, layout.separator)) || are_numbers(cells_of(first, ' '))) {
    if (const auto separator = separator_for(first, dim))
      return {.csv = header_row(axes, *separator), .headings = axes, .units = Cells(dim)};
    throw InputError(file_name +
                     ": there is no header row, and the rows are more than positions; name "
                     "the columns, as with numpy.savetxt(…, header=\"x y u v\")");
  }

  TableHead head;
  const std::string_view preamble =
      text.substr(0, text.substr(0, layout.header_start).rfind('\n') + 1);
  head.time = summary_time(preamble, layout.separator);
  head.csv = head.time ? empty_lines_for(preamble) : std::string(preamble);
  head.header_line = 1 + std::ranges::count(preamble, '\n');
  rest = text.substr(layout.header_start);
  support::take_record(rest, layout.separator, head.headings);
  head.length = text.size() - rest.size();
  head.headings = cells_of(text.substr(layout.header_start, head.length - layout.header_start),
                           layout.separator);
  if (layout.separator == ' ') head.headings = with_units_joined(head.headings);
  for (const std::string& heading : head.headings) head.units.push_back(unit_of(heading));

  std::string_view row = take_row(rest);
  std::string under_header;
  if (const auto units = units_in(row, layout.separator, head.headings)) {
    head.units = *units;
    under_header =
        empty_lines_for(text.substr(head.length, text.size() - rest.size() - head.length));
    head.length = text.size() - rest.size();
    row = take_row(rest);
  }
  // NumPy writes the header as it is given, whatever separates the numbers.
  const bool is_apart = cells_of(row, layout.separator).size() < head.headings.size() ||
                        (layout.separator == ' ' && row.find(", ") != std::string_view::npos);
  const auto separator = is_apart ? separator_for(row, head.headings.size()) : std::nullopt;
  head.csv += header_row(head.headings, separator.value_or(layout.separator)) + under_header;
  return head;
}

}  // namespace sphi::solver
