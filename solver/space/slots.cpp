#include "solver/space/slots.hpp"

namespace sphi::solver {
namespace {

/// Returns whether any particle has strayed from where the search expected it. Each guest has a
/// row of its fields and its mass.
template <int D>
bool load_rows(const Fields& fields, std::span<const double> mass, std::span<const double> guests,
               double time, const Neighborhood& neighborhood, Records& rows) {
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
    if (i >= halo.fluid_points()) return false;  // a ghost
    const bool is_own = i < mass.size();
    const double* values =
        is_own ? &fields.values()[i * from.end] : &guests[(i - mass.size()) * (from.end + 1)];
    Point x = halo.offset(slot);
    double* row = rows.row(slot);
    for (int a = 0; a < D; ++a) {
      row[to.x + a] = x[a] += values[from.x + a];
      row[to.u + a] = values[from.u + a];
    }
    row[to.rho] = values[from.rho];
    row[to.p] = values[from.p];
    row[to.inverse_rho] = 1 / values[from.rho];
    row[to.V] = (is_own ? mass[i] : values[from.end]) * row[to.inverse_rho];
    return strayed(slot, x);
  });
}

template <int D>
void load_flow_rows(const Fields& fields, std::span<const double> guests, const Halo& halo,
                    Records& rows) {
  static constexpr FieldColumns from(D);
  static constexpr SlotColumns to(D);
  const std::span<const double> own = fields.values();
  parallel_for(halo.slots(), [&](std::size_t slot) {
    if (halo.particle(slot) >= halo.fluid_points()) return;
    const std::size_t first = halo.particle(slot) * from.end;
    const double* values = first < own.size() ? &own[first] : &guests[first - own.size()];
    double* row = rows.row(slot);
    for (int a = 0; a < D; ++a) row[to.u + a] = values[from.u + a];
    row[to.rho] = values[from.rho];
    row[to.p] = values[from.p];
  });
}

}  // namespace

bool Slots::load(const Fields& fields, std::span<const double> mass, double time) {
  constexpr std::array by_dim{load_rows<1>, load_rows<2>, load_rows<3>};
  std::vector<double> guests;
  if (const auto& route = neighborhood_.to_hosts()) {
    guests = route->carry_rows<double>(fields.width() + 1, [&](std::size_t i, double* row) {
      *std::copy_n(fields.row(i), fields.width(), row) = mass[i];
    });
  }
  return !neighborhood_.exchange().any(
      by_dim[dim() - 1](fields, mass, guests, time, neighborhood_, rows_));
}

void Slots::load_flow(const Fields& fields) {
  constexpr std::array by_dim{load_flow_rows<1>, load_flow_rows<2>, load_flow_rows<3>};
  std::vector<double> guests;
  if (const auto& route = neighborhood_.to_hosts()) {
    guests = route->carry_rows<double>(fields.width(), [&](std::size_t i, double* row) {
      std::copy_n(fields.row(i), fields.width(), row);
    });
  }
  by_dim[dim() - 1](fields, guests, halo(), rows_);
}

void Slots::share(Records& records) const {
  if (const auto& route = neighborhood_.to_hosts()) {
    const std::size_t width = records.width();
    const std::vector<double> guests =
        route->carry_rows<double>(width, [&](std::size_t i, double* row) {
          std::copy_n(records.row(halo().slot_of(i)), width, row);
        });
    parallel_for(route->arrivals(), [&](std::size_t k) {
      std::copy_n(&guests[k * width], width, records.row(halo().slot_of(particles() + k)));
    });
  }
  halo().refresh(records);
}

void Slots::share_among_fluid(Records& records) const {
  share(records);
  const auto ghosts = halo().fixed_slots();
  parallel_for(ghosts.size(), [&](std::size_t n) {
    // A call of memset would cost more than a row of one number.
    if (records.width() == 1) {
      *records.row(ghosts[n]) = 0;
    } else {
      std::fill_n(records.row(ghosts[n]), records.width(), 0.0);
    }
  });
}

}  // namespace sphi::solver
