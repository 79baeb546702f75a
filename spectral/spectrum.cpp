#include <algorithm>

#include <sphi/spectral/spectrum.hpp>

#include "filters/smoothness.hpp"
#include "spectral/power_series.hpp"

namespace sphi::spectral {
namespace {

EvenSeries product(const EvenSeries& a, const EvenSeries& b) {
  EvenSeries c(a.size() + b.size() - 1, Real(0));
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) c[i + j] += a[i] * b[j];
  }
  return c;
}

/// A Spectrum at the working precision.
struct SpectrumValues {
  std::vector<Real> k, w_hat, phi_hat, transfer;
  std::vector<Real> integrals;  ///< in the order of Spectrum's members

  SpectrumValues(const filters::Kernel& kernel, int order, const SpectrumOptions& options) {
    const SpectrumConstants given(options, kernel.dim);
    const EvenSeries P = sharpening_polynomial(kernel, order);

    const EvenSeries w =
        kernel.unbounded ? EvenSeries{} : w_hat_series(kernel, given.k_max.convert_to<double>());
    for (int i = 0; i < options.points; ++i) {
      k.push_back(given.k_max * i / (options.points - 1));
      w_hat.push_back(kernel.unbounded ? exp(-k.back() * k.back() / 4) : sum_at(w, k.back()));
      phi_hat.push_back(sum_at(P, k.back()) * w_hat.back());
      transfer.push_back(phi_hat.back() * w_hat.back());
    }

    const EvenSeries w_inside = w_hat_series(kernel, given.cutoff.convert_to<double>());
    const EvenSeries T = product(P, product(w_inside, w_inside));
    const EvenSeries T_squared = product(T, T);
    for (const Real& power : {given.dissipation_power, given.instability_power}) {
      integrals.push_back(integrate_series(T_squared, power, given.cutoff, kernel.dim));
      integrals.push_back(integrate_series({Real(1)}, power, given.cutoff, kernel.dim));
    }
    integrals.push_back(1 - integrals[0] / integrals[1]);
    integrals.push_back(integrals[2] / integrals[3]);
  }
};

/// Whether every value holds its digits. A grid point may fall on a zero of ŵ, as 2π does for a
/// spline in 1D: such a value goes on shrinking as the precision rises, and is cleared.
bool settle_spectrum(const SpectrumValues& coarse, SpectrumValues& fine, int digits) {
  const auto holds = [&](const Real& before, const Real& after) {
    return after != 0 && filters::agree(before, after, digits);
  };
  if (!std::ranges::equal(coarse.integrals, fine.integrals, holds)) return false;
  const int depth = 2 * digits + 200;
  std::vector<Real*> zeros;
  for (const auto column :
       {&SpectrumValues::w_hat, &SpectrumValues::phi_hat, &SpectrumValues::transfer}) {
    for (std::size_t i = 0; i < fine.k.size(); ++i) {
      const Real& before = (coarse.*column)[i];
      Real& value = (fine.*column)[i];
      if (holds(before, value)) continue;
      if (static_cast<int>(before.precision()) <= depth || !filters::is_zero(before, value) ||
          abs(value) > filters::power_of_ten(-depth)) {
        return false;
      }
      zeros.push_back(&value);
    }
  }
  for (Real* zero : zeros) *zero = 0;
  return true;
}

}  // namespace

Spectrum compute_spectrum(std::string_view kernel, int dim, int order, int digits,
                          const SpectrumOptions& options) {
  filters::require_range("digits", digits, 1, 2000);
  const filters::Kernel w = filters::find_kernel(kernel, dim, options.support);
  if (w.unbounded && options.support) {
    throw InputError("the Gaussian's spectrum has no support to set; only its table is cut off");
  }
  require_order(w, order, filters::Need::bounded_phi);

  // Spare digits, so that rounding goes the right way; and a first guess at what cancels.
  const int sure_digits = digits + 10;
  const filters::WorkingPrecision precision(sure_digits + 30);
  const SpectrumConstants given(options, dim);
  const int cancelled =
      std::max(4 * cancelled_digits(w, given.cutoff.convert_to<double>()),
               w.unbounded ? 0 : cancelled_digits(w, given.k_max.convert_to<double>()));
  const SpectrumValues values = filters::raise_precision(
      sure_digits + 10 + 2 * order + cancelled, [&] { return SpectrumValues(w, order, options); },
      [&](const auto& coarse, auto& fine) { return settle_spectrum(coarse, fine, sure_digits); });

  const auto decimals = [&](const std::vector<Real>& column) {
    std::vector<std::string> texts;
    texts.reserve(column.size());
    for (const Real& value : column) texts.push_back(filters::to_decimal(value, digits));
    return texts;
  };
  const std::vector<std::string> integrals = decimals(values.integrals);
  return {.k = decimals(values.k),
          .w_hat = decimals(values.w_hat),
          .phi_hat = decimals(values.phi_hat),
          .transfer = decimals(values.transfer),
          .dissipation_restored = integrals[0],
          .dissipation_total = integrals[1],
          .instability_restored = integrals[2],
          .instability_total = integrals[3],
          .c_dissipation = integrals[4],
          .c_instability = integrals[5]};
}

}  // namespace sphi::spectral
