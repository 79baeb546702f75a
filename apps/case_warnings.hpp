#pragma once

#include "solver/case/settings.hpp"
#include "spectral/warnings.hpp"

namespace sphi::apps {

/// What is poor about running a case with this table.
inline std::vector<std::string> case_warnings(const solver::Case& source,
                                              const filters::FilterTable& table) {
  const solver::Method& method = settings_of(source).method;
  if (!method.scheme.sums_gradients) return {};
  const auto kernel =
      method.scheme.deconvolves ? spectral::GradientKernel::phi : spectral::GradientKernel::w;
  return spectral::run_warnings(table, kernel, method.h_ratio, method.remesh);
}

}  // namespace sphi::apps
