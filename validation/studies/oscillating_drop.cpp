#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>

#include "validation/studies/studies.hpp"

namespace sphi::validation {
namespace {

/// The semi-axis a of the incompressible drop, whose velocity is (A x, −A y) and whose other
/// semi-axis is 1/a:  da/dt = A a,  dA/dt = (A² + 1)(1 − a⁴)/(1 + a⁴).
double exact_semi_axis(double time) {
  using Pair = std::array<double, 2>;
  const auto slope = [](const Pair& y, Pair& rate, double /*time*/) {
    const double a4 = std::pow(y[0], 4);
    rate = {y[1] * y[0], (y[1] * y[1] + 1) * (1 - a4) / (1 + a4)};
  };
  constexpr int steps = 2000;
  Pair y{1, 1};
  boost::numeric::odeint::runge_kutta4<Pair> stepper;
  for (int k = 0; k < steps; ++k) stepper.do_step(slope, y, 0, time / steps);
  return y[0];
}

struct DropShape {
  double semi_axis;  ///< of the ellipse with the particles' second moment: ⟨x²⟩ = a²/4
  double energy;     ///< kinetic and potential
};

DropShape measure_drop(const solver::Particles& particles) {
  double mass = 0;
  double moment = 0;
  double energy = 0;
  for (std::size_t i = 0; i < particles.size(); ++i) {
    const solver::Point x = particles.fields.x(i);
    const solver::Point u = particles.fields.u(i);
    mass += particles.mass[i];
    moment += particles.mass[i] * x[0] * x[0];
    energy += particles.mass[i] * (solver::dot(u, u) + solver::dot(x, x)) / 2;
  }
  return {2 * std::sqrt(moment / mass), energy};
}

}  // namespace

void study_oscillating_drop(Study& study) {
  study.describe(
      "One period of an inviscid drop in a central force, with R/Δx = 50, or 20 at the quick "
      "level. The semi-axis is that of the ellipse with the particles' second moment, and its "
      "error "
      "the largest over the period. A gain of energy counts as a loss does.");
  constexpr int samples = 48;
  support::Plot axis{.x = {"Ωt"}, .y = {"semi-axis over R"}};
  support::Plot energy{.x = {"Ωt"}, .y = {"relative change of the mechanical energy"}};
  support::Series exact{"exact", {}, {}, support::Style::dashed, 3};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    Flow flow =
        study.start("oscillating-drop", variant, {study.pick("constants.N=20", "constants.N=50")});
    const double first_energy = measure_drop(flow.engine().state().particles).energy;
    support::Series axes{.label = variant.label, .color = variant.color};
    support::Series changes = axes;
    double axis_error = 0;
    exact.y.clear();
    for (int k = 0; k <= samples; ++k) {
      flow.advance_to(flow.engine().settings().end_time * k / samples);
      const DropShape drop = measure_drop(flow.engine().state().particles);
      exact.y.push_back(exact_semi_axis(flow.time()));
      axis_error = std::max(axis_error, std::abs(drop.semi_axis / exact.y.back() - 1));
      axes.x.push_back(flow.time());
      axes.y.push_back(drop.semi_axis);
      changes.y.push_back(drop.energy / first_energy - 1);
      if (k == samples / 4 && variant.label == "sphi") {
        study.plot("flow", flow.picture("sphi", {"pressure"}));
      }
    }
    exact.x = changes.x = axes.x;
    study.at_most(variant, "error of the semi-axis", axis_error, unless_baseline(variant, 0.02));
    study.at_most(variant, "change of the energy", std::abs(changes.y.back()),
                  unless_baseline(variant, 0.015));
    axis.series.push_back(std::move(axes));
    energy.series.push_back(std::move(changes));
  });
  if (exact.x.size() == exact.y.size()) axis.series.push_back(exact);
  study.plot("semi_axis", axis);
  study.plot("energy", energy);
}

}  // namespace sphi::validation
