#pragma once

#include <filesystem>

#include "support/html.hpp"

namespace sphi::validation {

/// Computes the paper's table and plots into a folder. Returns the path of the page that shows
/// them.
std::filesystem::path write_figures(const std::filesystem::path& folder);

void add_moment_table(support::HtmlPage& page, const std::filesystem::path& folder);
void add_filter_pair(support::HtmlPage& page, const std::filesystem::path& folder);
void add_spectra(support::HtmlPage& page, const std::filesystem::path& folder);

}  // namespace sphi::validation
