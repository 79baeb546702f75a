#include "filters/kernel.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace sphi::filters {

Series Piece::expand(const Real& q, std::size_t terms) const {
  const auto* polynomial = std::get_if<Polynomial>(&shape);
  if (polynomial == nullptr) return std::get<SeriesFunction>(shape)(Series::variable(q, terms));

  // Horner's rule in q + ε.
  Series f(0, terms);
  for (std::size_t power = polynomial->size(); power-- > 0;) {
    for (std::size_t m = terms; m-- > 0;) {
      f[m] *= q;
      if (m > 0) f[m] += f[m - 1];
    }
    f[0] += to_real((*polynomial)[power]);
  }
  return f;
}

bool Kernel::is_polynomial() const {
  return std::all_of(pieces.begin(), pieces.end(), [](const Piece& piece) {
    return std::holds_alternative<Polynomial>(piece.shape);
  });
}

const Piece& Kernel::piece_at(const Rational& q) const {
  return *std::find_if(pieces.begin(), pieces.end() - 1,
                       [&](const Piece& piece) { return q <= piece.to; });
}

void require_range(std::string_view what, int value, int low, int high) {
  if (value < low || value > high) {
    throw InputError(fmt::format("{} must be from {} to {}, not {}", what, low, high, value));
  }
}

}  // namespace sphi::filters
