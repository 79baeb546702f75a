#include <fmt/format.h>

#include <complex>
#include <numbers>

#include "validation/studies/studies.hpp"

namespace sphi::validation {
namespace {

constexpr double wavenumber = std::numbers::pi;

struct Mode {
  double decay;  ///< of the energy
  double frequency;
};

/// Modes exp(s t) of the linearized Navier–Stokes equations over a slip floor, with g = H = 1, have
///   (s + 2νk²)² + k tanh k = 4ν²k³ m tanh k / tanh m,   m² = k² + s/ν.
Mode exact_mode(double nu) {
  constexpr double k = wavenumber;
  const double inviscid_squared = k * std::tanh(k);
  std::complex<double> s(0, std::sqrt(inviscid_squared));
  for (int round = 0; round < 100; ++round) {
    const std::complex<double> m = std::sqrt(k * k + s / nu);
    const std::complex<double> right = 4 * nu * nu * k * k * inviscid_squared * m / std::tanh(m);
    s = std::complex<double>(0, 1) * std::sqrt(inviscid_squared - right) - 2 * nu * k * k;
  }
  return {-2 * s.real(), s.imag()};
}

/// The share of the inviscid wave's velocity field in the particles' velocities.
double amplitude(const solver::Fields& fields) {
  double along = 0;
  double size = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const solver::Point x = wavenumber * fields.x(i);
    const solver::Point wave{std::cosh(x[1]) * std::sin(x[0]), -std::sinh(x[1]) * std::cos(x[0]),
                             0};
    along += solver::dot(fields.u(i), wave);
    size += solver::dot(wave, wave);
  }
  return along / size;
}

/// From the zeros of a damped cosine, and from its areas between the first two and the last two.
Mode measured_mode(const Curve& swing) {
  std::vector<double> zeros;
  std::vector<double> areas;
  for (std::size_t n = 1; n < swing.x.size(); ++n) {
    const double dt = swing.x[n] - swing.x[n - 1];
    if (swing.y[n - 1] * swing.y[n] < 0) {
      zeros.push_back(swing.x[n] - dt * swing.y[n] / (swing.y[n] - swing.y[n - 1]));
      areas.push_back(0);
    }
    if (!areas.empty()) areas.back() += dt * std::abs(swing.y[n]);
  }
  if (zeros.size() < 3) return {std::nan(""), std::nan("")};
  const auto lobes = static_cast<double>(zeros.size() - 1);
  const double half_period = (zeros.back() - zeros.front()) / lobes;
  return {2 * std::log(areas.front() / areas[areas.size() - 2]) / ((lobes - 1) * half_period),
          std::numbers::pi / half_period};
}

void compare_mode(Study& study, double reynolds, const std::vector<double>& depths) {
  const Mode exact = exact_mode(1 / reynolds);
  const double coarseness = std::pow(40 / depths.back(), 2);
  const std::string prefix = fmt::format("Re = {}: ", reynolds);
  support::Plot plot{.title = fmt::format("Re = {}", reynolds),
                     .x = {"t √(g/H)"},
                     .y = {"amplitude of the velocity"}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    std::vector<double> decay_errors;
    std::vector<double> frequency_errors;
    Curve swing;
    for (const double depth : depths) {
      Flow flow = study.start(
          "standing-wave", variant,
          {fmt::format("constants.N={}", depth), fmt::format("constants.Re={}", reynolds)});
      swing = {};
      flow.advance_to(study.pick(4.6, 10.0), [&] {
        swing.add(flow.time(), amplitude(flow.engine().state().particles.fields));
      });
      if (variant.is_consistent() && depth == depths.back())
        study.plot(fmt::format("flow-{}", reynolds), flow.picture(variant.label));
      const Mode mode = measured_mode(swing);
      decay_errors.push_back(std::abs(mode.decay / exact.decay - 1));
      frequency_errors.push_back(std::abs(mode.frequency / exact.frequency - 1));
    }
    study.at_most(variant,
                  fmt::format("{}relative error of the decay rate, {:.5g}", prefix, exact.decay),
                  decay_errors.back(), 0.05 * coarseness);
    study.at_most(variant,
                  fmt::format("{}relative error of the frequency, {:.5g}", prefix, exact.frequency),
                  frequency_errors.back(), 0.005 * coarseness);
    if (depths.size() > 1) {
      study.report(variant, prefix + "order of the decay rate", fitted_order(depths, decay_errors));
      study.report(variant, prefix + "order of the frequency",
                   fitted_order(depths, frequency_errors));
    }
    plot.series.push_back(series_of(variant, swing));
  });
  if (!plot.series.empty()) {
    Curve linear{plot.series[0].x};
    for (const double t : linear.x)
      linear.y.push_back(plot.series[0].y[0] * std::exp(-exact.decay * t / 2) *
                         std::cos(exact.frequency * t));
    plot.series.push_back(published_series("the exact mode", linear, support::Style::dashed));
  }
  study.plot(fmt::format("amplitude-{}", reynolds), plot);
}

}  // namespace

void study_standing_wave(Study& study) {
  study.describe(fmt::format(
      "A wave twice as long as the water is deep, against the linearized Navier–Stokes equations. "
      "The decay rate is that of the energy. {}",
      study.is_full()
          ? "The water is 40 particles deep, and 20 for the orders."
          : "The water is 20 particles deep, and the limits are the full level's, times 2²."));
  for (const double reynolds : study.pick<std::vector<double>>({250}, {125, 250, 1000})) {
    compare_mode(study, reynolds, study.pick<std::vector<double>>({20}, {20, 40}));
  }
}

}  // namespace sphi::validation
