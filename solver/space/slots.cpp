#include "solver/space/slots.hpp"

namespace sphi::solver {
namespace {

/// Returns whether any particle has strayed from where the search expected it.
template <int D>
bool load_rows(const Fields& fields, std::span<const double> mass, double time,
               const Neighborhood& neighborhood, Records& rows) {
  static constexpr FieldColumns from(D);
  static constexpr SlotColumns to(D);
  const Halo& halo = neighborhood.halo();
  const auto strayed = neighborhood.stray_test(time);
  rows.resize(halo.slots(), to.count);
  // The padding slot is outside every support, yet near enough for powers of its distance to be
  // finite.
  const Domain& domain = neighborhood.domain();
  rows.row(halo.slots())[to.x] = domain.box.max[0] + 1e20 * domain.spacing;
  return parallel_any(halo.slots(), [&](std::size_t slot) {
    const std::size_t i = halo.particle(slot);
    if (i >= mass.size()) return false;  // a ghost
    const double* values = &fields.values()[i * from.end];
    Point x = halo.offset(slot);
    double* row = rows.row(slot);
    for (int a = 0; a < D; ++a) {
      row[to.x + a] = x[a] += values[from.x + a];
      row[to.u + a] = values[from.u + a];
    }
    row[to.rho] = values[from.rho];
    row[to.p] = values[from.p];
    row[to.inverse_rho] = 1 / values[from.rho];
    row[to.V] = mass[i] * row[to.inverse_rho];
    return strayed(slot, x);
  });
}

}  // namespace

bool Slots::load(const Fields& fields, std::span<const double> mass, double time) {
  constexpr std::array by_dim{load_rows<1>, load_rows<2>, load_rows<3>};
  return !neighborhood_.exchange().any(by_dim[dim() - 1](fields, mass, time, neighborhood_, rows_));
}

}  // namespace sphi::solver
