#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include <sphi/filters/make_table.hpp>

#include "filters/coefficients.hpp"
#include "filters/radial.hpp"
#include "filters/smoothness.hpp"

namespace sphi::filters {
namespace {

/// w, dw/dq, φ and dφ/dq of each row in turn.
using Cells = std::vector<Real>;

double table_radius(const Kernel& kernel, std::optional<double> support) {
  if (!support) return kernel.support().convert_to<double>();
  if (!kernel.unbounded) return *support;
  if (std::isnan(*support) || *support < 1 || *support > 20) {
    throw InputError(fmt::format("support must be from 1 to 20, not {}", *support));
  }
  return *support;
}

std::vector<double> uniform_rows(double radius) {
  constexpr double rows_per_unit = 1024;
  const double intervals = std::ceil(radius * rows_per_unit);
  std::vector<double> q;
  q.reserve(static_cast<std::size_t>(intervals) + 1);
  for (int row = 0; row < intervals; ++row) q.push_back(radius * row / intervals);
  q.push_back(radius);
  return q;
}

Cells compute_cells(const Kernel& kernel, int order, const std::vector<double>& rows) {
  const std::vector<Real> integrals =
      radial_integrals(kernel, std::vector<Real>{1}, static_cast<std::size_t>(order) + 1);
  const Real alpha = 1 / (sphere_area(kernel.dim) * integrals[0]);
  const std::vector<Real> weights = Coefficients<Real>(integrals, kernel.dim).phi_weights(order);

  const ValueAndSlope closed_phi =
      kernel.closed_laplacians ? kernel.closed_laplacians(kernel.dim, weights) : nullptr;

  Cells cells;
  cells.reserve(4 * rows.size());
  for (const double row : rows) {
    const Piece& piece = kernel.piece_at(Rational(row));
    // A support such as 2.2 is no double.
    const Real q = row == rows.back() && !kernel.unbounded ? to_real(kernel.support()) : Real(row);
    const Series w = piece.expand(q, 2);
    const Series phi =
        closed_phi ? closed_phi(q) : expand_laplacians(piece, kernel.dim, weights, q, 2);
    for (const Real* cell : {&w[0], &w[1], &phi[0], &phi[1]}) cells.push_back(alpha * *cell);
  }
  return cells;
}

/// Whether each cell holds more digits than a double, or is the round-off of a zero; such a cell
/// is cleared. No value of a normalized filter is that small unless its digits agree.
bool settle_cells(const Cells& coarse, Cells& fine) {
  constexpr int sure_digits = 20;
  constexpr double negligible = 1e-45;
  for (std::size_t i = 0; i < fine.size(); ++i) {
    if (agree(coarse[i], fine[i], sure_digits)) continue;
    if (!is_zero(coarse[i], fine[i]) || abs(fine[i]) > negligible) return false;
    fine[i] = 0;
  }
  return true;
}

}  // namespace

FilterTable make_table(std::string_view kernel, int dim, int order, std::optional<double> support) {
  const Kernel w = find_kernel(kernel, dim, support);
  require_order(w, order, Need::continuous_gradient);

  FilterTable table;
  table.kernel = w.name;
  table.dim = dim;
  table.order = order;
  table.support = table_radius(w, support);
  table.q = uniform_rows(table.support);

  // Near its edge a polynomial cancels to about 1e-30 of its terms.
  const int first_digits = 55 + 2 * order;
  const WorkingPrecision precision(first_digits);
  const Cells cells = raise_precision(
      first_digits, [&] { return compute_cells(w, order, table.q); }, settle_cells);

  const std::array columns{&table.w, &table.dw_dq, &table.phi, &table.dphi_dq};
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto value = cells[i].convert_to<double>();
    if (!std::isfinite(value)) {
      throw InputError(fmt::format("the table of {} overflows a double at q = {}", w.name,
                                   table.q[i / columns.size()]));
    }
    columns.at(i % columns.size())->push_back(value == 0 ? 0.0 : value);  // no negative zero
  }
  return table;
}

}  // namespace sphi::filters
