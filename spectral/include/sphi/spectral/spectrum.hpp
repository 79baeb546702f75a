#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sphi/filters/table.hpp>

namespace sphi::spectral {

/// Wavenumbers are in units of 1/h. The texts are constant formulas, such as "pi" or "-5/3", and
/// are taken exactly.
struct SpectrumOptions {
  std::optional<double> support{};            ///< of a kernel's formula; 2 by default
  std::string k_max = "12";                   ///< the grid's last wavenumber, up to 100
  int points = 49;                            ///< of the grid, evenly spaced from k = 0
  std::string cutoff = "pi";                  ///< k_c, up to 20
  std::string dissipation_exponent = "-5/3";  ///< of Kolmogorov's spectrum, E = k^a
  std::string instability_exponent = "2";     ///< of the equipartition spectrum, E_e = k^a
};

/// A filter pair in Fourier space, as decimal text whose every digit holds. With T = φ̂_n ŵ, a
/// restored integral is Θ_0 ∫_0^k_c k² E T² k^(d−1) dk, and a total one has T = 1.
struct Spectrum {
  std::vector<std::string> k, w_hat, phi_hat;
  std::vector<std::string> transfer;  ///< T
  std::string dissipation_restored, dissipation_total;
  std::string instability_restored, instability_total;
  std::string c_dissipation;  ///< 1 − restored/total
  std::string c_instability;  ///< restored/total
};

/// From power series in k², in arbitrary precision. `kernel` is a name or a formula in q; `digits`
/// counts significant digits. Throws InputError, also for an order at which φ_n is not bounded.
Spectrum compute_spectrum(std::string_view kernel, int dim, int order, int digits,
                          const SpectrumOptions& options = {});

/// From FFTW on the table's samples. Each value has the digits that hold, `digits` at most. One
/// that is lost in the error is zero to the decimals that hold, or else "nan". Throws InputError.
Spectrum compute_spectrum(const filters::FilterTable& table, int digits,
                          const SpectrumOptions& options = {});

}  // namespace sphi::spectral
