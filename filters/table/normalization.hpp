#pragma once

#include <sphi/filters/table.hpp>

namespace sphi::filters {

/// Throws InputError unless Θ_0 ∫ q^(d−1) w dq = 1, as closely as the rows can tell.
void require_normalized(const FilterTable& table, const std::string& file);

}  // namespace sphi::filters
