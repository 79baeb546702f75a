#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "solver/case/settings.hpp"

namespace sphi::solver {

Settings read_settings(std::string_view text, const std::filesystem::path& file,
                       const std::vector<std::string>& overrides,
                       std::span<const SchemeTraits> schemes);

}  // namespace sphi::solver
