#include "solver/isa/dispatch.hpp"

#include <hwy/targets.h>

#include <sphi/error.hpp>

namespace sphi::solver {

namespace scalar {
extern const VectorCode code;
}
namespace avx2 {
extern const VectorCode code;
}
namespace avx512 {
extern const VectorCode code;
}
namespace neon {
extern const VectorCode code;
}

namespace {

const VectorCode* find_code(Simd simd) {
  const bool widest = simd == Simd::widest;
  [[maybe_unused]] const auto targets = hwy::SupportedTargets();
#ifdef SPHI_HAS_AVX512
  if ((widest || simd == Simd::avx512) && (targets & HWY_AVX3) != 0) return &avx512::code;
#endif
#ifdef SPHI_HAS_AVX2
  if ((widest || simd == Simd::avx2) && (targets & HWY_AVX2) != 0) return &avx2::code;
#endif
#ifdef SPHI_HAS_NEON
  if (widest || simd == Simd::neon) return &neon::code;  // every AArch64 processor has it
#endif
  return widest || simd == Simd::scalar ? &scalar::code : nullptr;
}

}  // namespace

bool is_available(Simd simd) { return find_code(simd) != nullptr; }

const VectorCode& vector_code(Simd simd) {
  if (!is_available(simd)) {
    throw InputError("method.simd: this processor or build lacks that instruction set; use auto");
  }
  return *find_code(simd);
}

std::vector<SchemeTraits> known_schemes() {
  std::vector<SchemeTraits> traits;
  for (const SchemeEntry& entry : scalar::code.schemes) traits.push_back(entry.traits);
  return traits;
}

std::unique_ptr<Scheme> make_scheme(const Discretization& discretization) {
  const Method& method = discretization.method;
  const auto name = [](const SchemeEntry& entry) { return entry.traits.name; };
  return std::ranges::find(vector_code(method.simd).schemes, method.scheme.name, name)
      ->make(discretization);
}

}  // namespace sphi::solver
