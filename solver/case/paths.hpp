#pragma once

#include <filesystem>
#include <string>

namespace sphi::solver {

/// An absolute path without "..", to the file that the system would open.
std::filesystem::path full_path(const std::filesystem::path& path);

/// TOML holds only UTF-8, so any other absolute path is written as a URI: file:///caf%E9.csv.
std::string path_as_text(const std::filesystem::path& path);
std::filesystem::path path_from_text(const std::string& text);

}  // namespace sphi::solver
