#pragma once

#include "tests/solver/fixtures.hpp"

namespace sphi::solver {

/// Bodies in the square or cube from −0.6 to 0.6, at a spacing of 0.05. A ";" ends a line.
inline Case walled_case(int dim, std::string bodies, const Overrides& overrides = {}) {
  std::ranges::replace(bodies, ';', '\n');
  return Case::parse(
      fmt::format("[domain]\nmin = {}\nmax = {}\nspacing = 0.05\n[fluid]\nsound_speed = 14\n"
                  "[method]\nscheme = 'sph'\n[time]\nend = 0.5\n{}\n",
                  axes(dim, "-0.6", "-0.6"), axes(dim, "0.6", "0.6"), bodies),
      overrides);
}

/// The greatest |Σ V w − 1| over the particles, each summing what its own list holds.
inline double worst_coverage(const Case& source) {
  Engine engine(set_up(source, table_of(source)));
  engine.sample({Point{}});
  const Slots& slots = engine.slots();
  const auto own = slots.halo().own_slots();
  double worst = 0;
  for (std::size_t k = 0; k < own.size(); ++k) {
    double sum = 0;
    slots.neighborhood().list().for_each(k, [&](std::uint32_t slot) {
      if (slot == slots.size()) return;
      sum += slots.rows().row(slot)[SlotColumns(slots.dim()).V] *
             engine.filters().w(norm(slots.position(slot) - slots.position(own[k])));
    });
    worst = std::max(worst, std::abs(sum - 1));
  }
  return worst;
}

}  // namespace sphi::solver
