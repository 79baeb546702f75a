#include "spectral/estimate.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "support/text.hpp"

namespace sphi::spectral {

std::string Estimate::text(int digits) const {
  constexpr int double_digits = 15;
  if (!std::isfinite(value + error)) return "nan";
  for (int decimals = std::min(digits, double_digits) - 1; decimals >= 0; --decimals) {
    std::string low = fmt::format("{:.{}e}", value - error, decimals);
    if (low != fmt::format("{:.{}e}", value + error, decimals)) continue;
    const int exponent = std::stoi(low.substr(low.find('e') + 1));
    if (exponent < -4 || exponent > decimals) return low;
    return fmt::format("{:.{}f}", value, decimals - exponent);
  }
  const auto zeros = static_cast<int>(std::floor(-std::log10(2 * (std::abs(value) + error))));
  return zeros > 0 ? fmt::format("{:.{}f}", 0.0, zeros) : "nan";
}

std::optional<double> Estimate::rounded(int digits) const {
  return support::parse_double(text(digits));
}

}  // namespace sphi::spectral
