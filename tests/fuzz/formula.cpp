// Any text is either a formula, with one value singly and in a batch, or an InputError.
#include "support/formula.hpp"

#include <array>
#include <cmath>
#include <cstdlib>
#include <sphi/error.hpp>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    const sphi::support::Formula formula({data, size}, {"x", "y"}, {{"U", 2.0}});
    const std::array points{0.5, -3.0, 0.0, 1e300};
    std::array<double, 2> values{};
    formula.evaluate(points, values);
    const double first = formula(std::span(points).first(2));
    if (first != values[0] && !(std::isnan(first) && std::isnan(values[0]))) std::abort();
  } catch (const sphi::InputError&) {
  }
  return 0;
}
