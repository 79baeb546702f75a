#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <sphi/filters/table.hpp>

namespace sphi::spectral {

struct AdviceOptions {
  std::optional<double> support{};  ///< of a formula, or where the Gaussian is cut off
  double h_ratio = 2.5;             ///< h/Δx
  double tolerance = 0.01;          ///< of the lattice error
};

/// How a filter pair will serve in a solver. Wavenumbers are in units of 1/h, and numbers are
/// rounded to the digits that hold. A measure that does not exist, or was not found, is empty.
struct Advice {
  bool admissible = false;
  std::string reason;  ///< why it is not

  double k_searched = 0;                ///< pairing and the bandwidth are sought up to here
  bool pairing_stable = false;          ///< φ̂_n is nowhere negative
  std::optional<double> negative_from;  ///< the first k at which it is
  std::optional<double> lowest_phi_hat;
  std::optional<double> bandwidth;              ///< φ̂_n ŵ is within 1% of 1 up to this k
  std::optional<double> radius_of_convergence;  ///< |k| of ŵ's nearest complex zero; ∞ if none

  // On a square lattice. A kernel that is too rough for a table has none of these.
  std::optional<double> lattice_error;     ///< signed, of the gradient of a linear field
  std::optional<int> neighbors;            ///< within the support, without the particle itself
  std::optional<double> min_h_ratio;       ///< from which the error stays within the tolerance
  std::optional<int> min_neighbors;        ///< at that ratio
  std::optional<double> time_step_factor;  ///< sound allows Δt = cfl × this × h/c

  // In a remeshed run, for n ≥ 1. Longer waves converge at order 2.
  std::optional<double> remeshed_wavelength;  ///< in spacings, up to which the order is 2n + 2
  std::optional<double> remeshed_h_ratio;     ///< from which that is 50 or more
};

/// `kernel` is a name or a formula in q. An order that it is too rough for is an answer; other bad
/// input throws InputError.
Advice advise(std::string_view kernel, int dim, int order, const AdviceOptions& options = {});
Advice advise(const filters::FilterTable& table, const AdviceOptions& options = {});

}  // namespace sphi::spectral
