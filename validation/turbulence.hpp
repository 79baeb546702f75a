// What the studies of unresolved flow share.
#pragma once

#include "validation/study.hpp"

namespace sphi::validation {

/// Kinetic plus elastic energy, per unit mass. The elastic part is that of sound,
/// (p − p̄)²/(2 ρ₀² c₀²), so that heat, which raises the mean pressure p̄, stays out.
double mechanical_energy(const Flow& flow);

/// Where a remeshed flow's energy has gone, per unit mass.
struct EnergyBudget {
  Curve lost, to_viscosity, to_remeshing;
  double first_energy = 0;

  void record(const Flow& flow);

  /// Reports the loss, and the shares of it. The names start with `prefix`.
  void report(Study& study, const Variant& variant, const std::string& prefix) const;

  /// The rate of each loss, from straight lines fitted over t ± half_window.
  support::Plot plot(const std::string& title, double half_window) const;
};

/// E(k) from the first shell on.
support::Series shell_series(const std::string& label, const std::vector<double>& values,
                             std::size_t color);

/// The last shell up to which every shell is within a factor of 2 of the reference.
double last_faithful_shell(const std::vector<double>& E, const std::vector<double>& exact);

/// `sphi` with n = 0 and n = 1, remeshed, with the paper's transport and no damping. They have one
/// kernel and one h, so deconvolution is the only difference.
std::vector<Variant> with_and_without_deconvolution();

}  // namespace sphi::validation
