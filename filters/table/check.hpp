#pragma once

#include <sphi/filters/table.hpp>

namespace sphi::filters {

/// Throws InputError unless a table that was made in memory would read back from its file.
void require_sound_table(const FilterTable& table);

}  // namespace sphi::filters
