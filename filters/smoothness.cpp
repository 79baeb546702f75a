#include "filters/smoothness.hpp"
#include "filters/catalogue.hpp"

#include <fmt/format.h>

namespace sphi::filters {
namespace {

/// The series outside less the series inside, where piece `outer` begins. Inside q = 0 lies the
/// kernel's mirror image, and outside the last piece nothing.
Series step_across(const Kernel& kernel, std::size_t outer, std::size_t terms, int digits) {
  const WorkingPrecision precision(digits);
  if (outer == 0) {
    Series odd_part = kernel.pieces[0].expand(0, terms);
    for (std::size_t m = 0; m < terms; m += 2) odd_part[m] *= 0;  // NaN stays
    return 2 * odd_part;
  }
  const Piece& inner = kernel.pieces[outer - 1];
  const Real q = to_real(inner.to);
  const Series step = -1 * inner.expand(q, terms);
  return outer == kernel.pieces.size() ? step : step + kernel.pieces[outer].expand(q, terms);
}

/// Where this derivative has no finite limit, if anywhere. Only a formula's can lack one.
std::optional<Jump> infinite_derivative(const Kernel& kernel, int derivative) {
  const auto m = static_cast<std::size_t>(derivative);
  const WorkingPrecision precision(60);
  for (const Piece& piece : kernel.pieces) {
    for (const Rational& q : {piece.from, piece.to}) {
      if (!isfinite(piece.expand(to_real(q), m + 1)[m])) return Jump{derivative, q, true};
    }
  }
  return {};
}

std::string kernels_of_class(int smoothness, int dim) {
  std::string names = fmt::format("rational:P with P >= {}", smoothness + 1);
  for (const KernelInfo& info : list_kernels()) {
    if (info.name != "rational:P" && !first_jump(find_kernel(info.name, dim), smoothness)) {
      names += ", " + info.name;
    }
  }
  return names;
}

}  // namespace

std::optional<Jump> first_jump(const Kernel& kernel, int highest_derivative) {
  constexpr int digits = 60;
  const WorkingPrecision precision(digits);
  std::optional<Jump> first;
  const std::size_t borders = kernel.pieces.size() + (kernel.unbounded ? 0 : 1);
  for (std::size_t border = 0; border < borders && highest_derivative >= 0; ++border) {
    const auto terms = static_cast<std::size_t>(highest_derivative) + 1;
    const Series coarse = step_across(kernel, border, terms, digits);
    const Series fine = step_across(kernel, border, terms, 2 * digits);
    for (std::size_t m = 0; m < terms; ++m) {
      const bool infinite = !isfinite(fine[m]);
      if (!infinite && is_zero(coarse[m], fine[m])) continue;
      first = Jump{static_cast<int>(m), border == 0 ? 0 : kernel.pieces[border - 1].to, infinite};
      highest_derivative = first->derivative - 1;
      break;
    }
  }
  return first;
}

void require_order(const Kernel& kernel, int order, Need need) {
  require_range("order", order, 0, 100);
  const bool gradient = need == Need::continuous_gradient;
  const int margin = gradient ? 1 : -1;
  const int smoothness = 2 * order + margin;
  std::optional<Jump> jump = first_jump(kernel, smoothness);
  if (!jump && !gradient) jump = infinite_derivative(kernel, 2 * order);
  if (!jump) return;
  if (jump->derivative == 0 && jump->q == kernel.support()) {
    throw InputError(fmt::format(
        "{} does not vanish at the edge of its support, q = {}, so it has neither a table nor an "
        "order above 0. Check --support, or multiply by a power of (1 - (q/{})^2)",
        kernel.name, jump->q.str(), jump->q.convert_to<double>()));
  }
  const bool unbounded = !gradient && infinite_derivative(kernel, jump->derivative);
  const int spare = jump->derivative - 1 - margin - (unbounded ? 1 : 0);
  throw InputError(fmt::format(
      "{} is too rough for order {}: {} needs w in C^{}{}, but derivative {} of w {} at q = {}. "
      "Use {}a smoother kernel: {}",
      kernel.name, order, gradient ? "a continuous gradient of phi" : "a bounded phi", smoothness,
      unbounded ? " with the next derivative bounded" : "", jump->derivative,
      jump->infinite ? "is not finite" : "jumps", jump->q.str(),
      spare < 0 ? "" : fmt::format("an order up to {}, or ", spare / 2),
      kernels_of_class(smoothness, kernel.dim)));
}

}  // namespace sphi::filters
