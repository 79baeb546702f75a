#pragma once

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <cstdlib>
#include <string>

namespace sphi::test {

/// Checks a property on inputs from a fixed seed, or on those that RC_PARAMS asks for.
template <class Property>
void check_property(int trials, Property property) {
  rc::detail::TestParams parameters = rc::detail::configuration().testParams;
  if (std::getenv("RC_PARAMS") == nullptr) {  // NOLINT(concurrency-mt-unsafe)
    parameters.seed = 2018;
    parameters.maxSuccess = trials;
  }
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
  if (result.template is<rc::detail::SuccessResult>()) return;
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  ADD_FAILURE() << message.str();
}

/// A whole number from `low` to `high`, over the full range from the first trial on.
inline int pick(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

inline double pick_real(double low, double high) {
  return low + (high - low) * pick(0, 999983) / 999983;
}

/// Text that is rich in the syntax of CSV, TOML and markup.
inline std::string pick_text() {
  const std::vector<std::string> pieces{"a", "Z", "1", " ", ",",  ";",  "\"", "'", "#", "\\",
                                        ".", "[", "<", "&", "\n", "\t", "=",  "ρ", "𝑥", "|"};
  std::string text;
  for (int k = pick(0, 12); k > 0; --k)
    text += pieces[pick(0, static_cast<int>(pieces.size()) - 1)];
  return text;
}

}  // namespace sphi::test
