#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/text.hpp"

namespace sphi::support {

/// Where the header row of a CSV text is, and what separates its cells.
struct CsvLayout {
  std::size_t header_start = std::string_view::npos;  ///< past the '#' of a commented header
  char separator = ',';                               ///< ' ' stands for any run of blanks
};

/// The name that a header cell stands for, in lower case.
using Naming = std::string (*)(std::string_view cell);

/// The header row is the one above the numbers that has most of the `required` names.
CsvLayout find_layout(std::string_view text, const std::vector<std::string>& required,
                      Naming naming = lower_case);

/// A cell's number. Also takes a decimal comma, a typeset minus sign and Fortran's 1.5D+03.
std::optional<double> parse_cell(std::string_view cell);

/// Removes one record (RFC 4180) from the front of `text`. False if a quote is never closed.
bool take_record(std::string_view& text, char separator, std::vector<std::string>& cells);

/// A cell without the blanks and no-break spaces at its ends.
std::string_view trim_cell(std::string_view cell);

}  // namespace sphi::support
