#pragma once

#include <map>
#include <string>
#include <string_view>

namespace sphi::solver {

/// The text of each file in cases/, by name. The build compiles them into the library.
const std::map<std::string, std::string_view>& built_in_cases();

}  // namespace sphi::solver
