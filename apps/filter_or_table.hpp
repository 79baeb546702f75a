#pragma once

#include <filesystem>
#include <optional>

#include <sphi/filters/table.hpp>

#include "apps/filter_options.hpp"

namespace sphi::apps {

/// A filter pair from a kernel's options, or from --table in their place.
struct FilterOrTable {
  FilterOptions filter;
  std::optional<std::filesystem::path> file;

  void add_to(Command& command) {
    const auto kernel_options = filter.add_to(command);
    const Option table =
        command.option("--table", file, "A filter table, in place of a kernel").value_name("FILE");
    for (const Option& option : kernel_options) table.excludes(option);
  }

  /// The table, if one was given. `filter` then describes it.
  std::optional<filters::FilterTable> read() {
    if (!file) return {};
    filters::FilterTable table = filters::read_table(*file);
    filter = {table.kernel, table.dim, table.order, {}};
    return table;
  }
};

}  // namespace sphi::apps
