// A fluid that fills a sealed vessel, or a periodic box, keeps its volume. Steps [4] and [5] then
// give ∫ dρ/ρ dV = ∫ κ_s dp dV = 0. Their sums do not, and nothing else holds the means of ρ and p.
// So the error of each is gathered, and what exceeds a tolerance is taken out of all particles.
#pragma once

#include "solver/case/settings.hpp"
#include "solver/step/step_limit.hpp"

namespace sphi::solver {

class SealedVolume {
 public:
  explicit SealedVolume(const Settings& settings);

  void begin_step(const Fields& fields);
  /// Right after RK4. The boundaries have made the room `swept`.
  void end_step(const Signals& signals, double swept, State& state, const Exchange& exchange) const;

 private:
  struct Change;
  Change change_in_step(const Particles& particles, const Exchange& exchange) const;

  Fluid fluid_;
  bool has_pressure_source_;
  std::vector<double> old_rho_, old_p_;
};

}  // namespace sphi::solver
