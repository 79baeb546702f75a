#pragma once

#include <optional>
#include <string>

namespace sphi::spectral {

/// An error is taken as this many times the difference between two ways to the same value.
inline constexpr double error_margin = 10;

/// A double with a bound on its error.
struct Estimate {
  double value = 0;
  double error = 0;

  /// The most significant digits, up to `digits`, to which both value ± error round. If there are
  /// none: zero to the decimals that hold, or else "nan".
  std::string text(int digits) const;
  /// The number that `text` shows.
  std::optional<double> rounded(int digits) const;
};

}  // namespace sphi::spectral
