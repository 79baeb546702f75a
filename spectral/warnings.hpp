#pragma once

#include <sphi/filters/table.hpp>
#include <string>
#include <vector>

namespace sphi::spectral {

/// The column of a table that a scheme differentiates with.
enum class GradientKernel { w, phi };

/// What is poor about running with this table at this h/Δx, and what to change. It is quick.
/// Remeshed particles have no time to pair.
std::vector<std::string> run_warnings(const filters::FilterTable& table, GradientKernel kernel,
                                      double h_ratio, bool remeshed = false);

}  // namespace sphi::spectral
