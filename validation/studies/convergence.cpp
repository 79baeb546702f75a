// Orders of convergence against exact solutions, on moving particles at a fixed h/Δx.
#include <fmt/format.h>

#include "validation/studies/studies.hpp"
#include "validation/sweep.hpp"

namespace sphi::validation {
namespace {

Variant consistent_of_order(int n) {
  Variant variant{fmt::format("sphi-consistent, n = {}", n),
                  {"method.scheme=sphi-consistent", fmt::format("method.order={}", n)},
                  n == 0 ? 3U : 4U};
  // RK4 is of order 4, so order 6 needs a shorter step to show.
  if (n == 2) variant.overrides.emplace_back("time.cfl=0.5");
  return variant;
}

std::vector<Variant> schemes_and_orders() {
  std::vector<Variant> variants = all_schemes();
  variants.push_back(consistent_of_order(0));
  variants.push_back(consistent_of_order(2));
  return variants;
}

/// A sweep that must show order 2n + 2. At the full level, half the time step must leave the finest
/// error of n = 2 as it is, which shows that it is an error of space.
void converge_at_design_order(Study& study, Sweep sweep) {
  const Variant highest = consistent_of_order(2);
  sweep.least_order = {
      {consistent_of_order(0).label, 1.7}, {"sphi-consistent", 3.7}, {highest.label, 5.3}};
  const auto finest = converge(study, sweep, schemes_and_orders());
  if (!study.is_full() || !finest.contains(highest.label)) return;
  Variant half_step = highest;
  half_step.overrides.emplace_back("time.cfl=0.25");
  study.for_each({half_step}, [&](const Variant& variant) {
    Flow flow = study.start(sweep.case_name, variant,
                            at_resolution(sweep.overrides, sweep.resolutions.back()));
    flow.finish();
    study.at_most(variant, "change of the finest error at half the step",
                  std::abs(flow.value("velocity_error") / finest.at(variant.label) - 1), 0.5);
  });
}

/// The standard run, 50² to t = 2, with a limit on the error for some schemes.
void check_standard_run(Study& study, const std::string& case_name,
                        const std::map<std::string, double>& limits) {
  study.for_each(all_schemes(), [&](const Variant& variant) {
    Flow flow = study.start(case_name, variant);
    flow.finish();
    const auto limit = limits.find(variant.label);
    study.at_most(variant, "error, N = 50, t = 2", flow.value("velocity_error"),
                  limit == limits.end() ? std::nullopt : std::optional(limit->second));
  });
}

using Resolutions = std::vector<double>;

}  // namespace

void study_sound_wave(Study& study) {
  study.describe(
      "A small sound wave crosses a periodic line once, on a lattice. The step is a quarter of the "
      "usual one, so that the error is that of the operators.");
  converge(study,
           {"sound-wave",
            {16, 32, 64},
            {"time.cfl=0.2"},
            {{"sph", 1.7}, {"sphi", 3.7}, {"sphi-consistent", 3.7}}},
           all_schemes());
}

void study_taylor_green(Study& study) {
  study.describe(
      "Decaying vortices at Re = 100, from jittered particles, against the incompressible "
      "solution. The sweep ends at t = 1. No scheme can pass the error of the Mach number 0.1 "
      "itself, about 1e-3.");
  const auto resolutions = study.pick<Resolutions>({16, 24, 36}, {25, 50, 100});
  converge(study, {"taylor-green", resolutions, {"time.end=1"}, {}}, all_schemes());
  check_standard_run(study, "taylor-green", {{"sphi", 4e-3}, {"sphi-consistent", 1.5e-3}});
}

void study_forced_taylor_green(Study& study) {
  study.describe(
      "A source in the pressure equation makes Taylor–Green exact for the compressible equations. "
      "Re = 100, from jittered particles. The sweep ends at t = 1, or at 0.5 at the quick level.");
  converge_at_design_order(study, {"taylor-green-forced",
                                   study.pick<Resolutions>({20, 28, 40}, {25, 50, 100}),
                                   {study.pick("time.end=0.5", "time.end=1")},
                                   {}});
  check_standard_run(study, "taylor-green-forced", {{"sphi-consistent", 1e-4}});
}

void study_isentropic_vortex(Study& study) {
  study.describe(
      "A vortex rides a uniform stream to t = 2, without viscosity or diffusion, from jittered "
      "particles. The solution is exact for the compressible equations.");
  converge_at_design_order(
      study, {"isentropic-vortex", study.pick<Resolutions>({40, 56, 80}, {64, 96, 144}), {}, {}});
}

void study_forced_abc_flow(Study& study) {
  study.describe(
      "The Arnold–Beltrami–Childress flow, made exact by a source in the pressure equation, from "
      "jittered particles to t = 1, or to 0.5 at the quick level.");
  converge(study,
           {"abc-flow-forced",
            study.pick<Resolutions>({12, 16, 20}, {16, 24, 36}),
            {study.pick("time.end=0.5", "time.end=1")},
            {{"sphi-consistent", 3.5}}},
           all_schemes());
}

}  // namespace sphi::validation
