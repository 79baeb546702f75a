#include "validation/studies/studies.hpp"

namespace sphi::validation {

void study_long_run(Study& study) {
  study.describe(
      "Forced Taylor–Green with almost no viscosity, to t = 10, on 50² particles or 32² at the "
      "quick level. The flow itself is unstable, so any error grows. A "
      "stable scheme goes through that without gaining energy. sph and sphi keep their diffusion, "
      "δ = 0.1, as they have no other damping. None of the three conserves "
      "momentum exactly; drifts are relative to the mass times the peak speed, and to ρ₀.");
  support::Plot energy{.x = {"t"}, .y = {"kinetic energy over its first value"}};
  support::Plot error{.x = {"t"}, .y = {"relative L2 velocity error", true}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    const bool damps_itself = variant.label == "sphi-consistent";
    Flow flow = study.start("taylor-green-forced", variant,
                            {"constants.Re=1e6", study.pick("constants.N=32", "constants.N=50"),
                             damps_itself ? "method.diffusion=0" : "method.diffusion=0.1"});
    const auto momentum = [&] {
      return solver::Point{flow.value("momentum_x"), flow.value("momentum_y"), 0};
    };
    const double first_energy = flow.value("kinetic_energy");
    const solver::Point first_momentum = momentum();
    auto& energies = energy.series.emplace_back(support::Series{variant.label});
    auto& errors = error.series.emplace_back(support::Series{variant.label});
    for (int k = 1; k <= 100; ++k) {
      flow.advance_to(0.1 * k);
      energies.x.push_back(flow.time());
      energies.y.push_back(flow.value("kinetic_energy") / first_energy);
      errors.x.push_back(flow.time());
      errors.y.push_back(flow.value("velocity_error"));
    }
    // Ma² = 0.01 bounds the change of density. It is also the order of the work that the source
    // does once the flow leaves its solution.
    study.at_most(variant, "peak energy over its first value", std::ranges::max(energies.y), 1.05);
    study.report(variant, "final energy over its first value", energies.y.back());
    study.report(variant, "drift of momentum", solver::norm(momentum() - first_momentum));
    const double restored = flow.engine().state().volume_errors.restored;
    study.at_most(variant, "drift of mean density, with all that was restored",
                  std::abs(flow.value("mean_density") - 1) + restored,
                  unless_baseline(variant, 0.01));
    if (variant.label == "sphi-consistent") study.plot("flow", flow.picture(variant.label));
  });
  study.plot("energy", energy);
  study.plot("error", error);
}

}  // namespace sphi::validation
