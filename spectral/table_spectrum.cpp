#include <algorithm>
#include <cmath>

#include <boost/math/quadrature/tanh_sinh.hpp>

#include <sphi/spectral/spectrum.hpp>

#include "spectral/power_series.hpp"
#include "spectral/sampled_transform.hpp"

namespace sphi::spectral {
namespace {

/// restored/total: the mean of T² with the weight k^power, which u = (k/cutoff)^(power+1) removes.
Estimate restored_share(const SampledTransform& w_hat, const SampledTransform& phi_hat,
                        double power, double cutoff) {
  const auto T_squared = [&](double u) {
    const double k = cutoff * std::pow(u, 1 / (power + 1));
    const Estimate T = w_hat(k) * phi_hat(k);
    return T * T;
  };
  boost::math::quadrature::tanh_sinh<double> rule(12);
  double rule_error = 0;
  const double share =
      rule.integrate([&](double u) { return T_squared(u).value; }, 0.0, 1.0, 1e-13, &rule_error);
  const double error = rule.integrate([&](double u) { return T_squared(u).error; }, 0.0, 1.0, 1e-3);
  return {share, error + rule_error};
}

}  // namespace

Spectrum compute_spectrum(const FilterTable& table, int digits, const SpectrumOptions& options) {
  filters::require_range("digits", digits, 1, 2000);
  if (options.support) throw InputError("a table has its own support");
  require_rows(table, 2);
  const filters::WorkingPrecision precision(digits + 40);
  const SpectrumConstants given(options, table.dim);
  const auto cutoff = given.cutoff.convert_to<double>();
  const double reach = std::max(cutoff, given.k_max.convert_to<double>());
  const SampledTransform w_hat(table, &FilterTable::w, reach);
  const SampledTransform phi_hat(table, &FilterTable::phi, reach);

  Spectrum spectrum;
  for (int i = 0; i < options.points; ++i) {
    const Real exact_k = given.k_max * i / (options.points - 1);
    const auto k = exact_k.convert_to<double>();
    spectrum.k.push_back(filters::to_decimal(exact_k, digits));
    spectrum.w_hat.push_back(w_hat(k).text(digits));
    spectrum.phi_hat.push_back(phi_hat(k).text(digits));
    spectrum.transfer.push_back((w_hat(k) * phi_hat(k)).text(digits));
  }

  const auto integrate = [&](const Real& power, std::string& restored, std::string& total) {
    const Real whole = integrate_series({Real(1)}, power, given.cutoff, table.dim);
    const Estimate share = restored_share(w_hat, phi_hat, power.convert_to<double>(), cutoff);
    restored = (share * Estimate{whole.convert_to<double>()}).text(digits);
    total = filters::to_decimal(whole, digits);
    return share;
  };
  const Estimate dissipation =
      integrate(given.dissipation_power, spectrum.dissipation_restored, spectrum.dissipation_total);
  const Estimate instability =
      integrate(given.instability_power, spectrum.instability_restored, spectrum.instability_total);
  spectrum.c_dissipation = Estimate{1 - dissipation.value, dissipation.error + 1e-15}.text(digits);
  spectrum.c_instability = instability.text(digits);
  return spectrum;
}

}  // namespace sphi::spectral
