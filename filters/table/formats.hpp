#pragma once

// A table for other programs. sphi itself reads only the CSV.

#include <string>
#include <string_view>

#include <sphi/filters/table.hpp>

namespace sphi::filters {

/// The CSV's keys, and an array for each column.
std::string to_json(const FilterTable& table);

/// A C++17 header that needs only the standard library, with the table and `evaluate(r, h)` in the
/// namespace `name`. The rows must be uniform. Throws InputError if `name` is no identifier.
std::string to_cpp_header(const FilterTable& table, std::string_view name);

}  // namespace sphi::filters
