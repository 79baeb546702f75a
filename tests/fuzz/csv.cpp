// Any bytes are either a table of finite numbers or an InputError.
#include "support/csv.hpp"

#include <cmath>
#include <cstdlib>
#include <sphi/error.hpp>

#include "support/encoding.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using sphi::support::Csv;
  for (const auto& required : {std::vector<std::string>{}, {"x"}}) {
    try {
      const Csv csv = Csv::parse(sphi::support::decode_text({data, size}, "f"), "f", required);
      if (csv.header().empty()) std::abort();
      for (const double value : csv.column(csv.header().back())) {
        if (!std::isfinite(value)) std::abort();
      }
    } catch (const sphi::InputError&) {
    }
  }
  return 0;
}
