#pragma once

#include <string>

#include "spectral/radial_rule.hpp"

namespace sphi::spectral {

/// Why a table is no admissible pair, as far as its rows can show; empty if it is one.
std::string table_fault(const FilterTable& table);

}  // namespace sphi::spectral
