#include "solver/step/divergence.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>

namespace sphi::solver {
namespace {

[[noreturn]] void report_divergence(const State& state, std::size_t i, const std::string& symptom,
                                    const Fluid& fluid) {
  const Fields& fields = state.particles.fields;
  const Point x = fields.x(i);
  const double mach = norm(fields.u(i)) / fluid.sound_speed;
  throw RunError(fmt::format(
      "the run diverged in step {} at t = {:g}: particle {} at ({:g}, {:g}, {:g}) has {}. Its Mach "
      "number was {:.2g}. Likely causes: fluid.sound_speed below ten times the flow's speed, "
      "method.shifting off or method.gradient symmetric, method.diffusion off in a flow of little "
      "viscosity, method.h_ratio too small for the order, time.cfl above 1, or a force or source "
      "that is not finite",
      state.steps + 1, state.time, state.particles.id[i], x[0], x[1], x[2], symptom, mach));
}

/// Beyond this a square overflows, which is as bad as infinite.
constexpr double huge = 1e150;

/// One cheap test that passes nearly every range of particles.
template <int D>
bool is_surely_sound(const Fields& stage, std::size_t begin, std::size_t end, double speed_limit) {
  constexpr FieldColumns column(D);
  std::array<double, column.end> size{};
  double fastest = 0;
  double least_rho = huge;
  for (std::size_t i = begin; i < end; ++i) {
    const double* row = &stage.values()[i * column.end];
    double speed = 0;
    for (int a = 0; a < D; ++a) speed += std::abs(row[column.u + a]);
    for (std::size_t c = 0; c < column.end; ++c) size[c] += std::abs(row[c]);
    fastest = std::max(fastest, speed);
    least_rho = std::min(least_rho, row[column.rho]);
  }
  return std::ranges::all_of(size, [](double sum) { return sum < huge; }) &&
         fastest < speed_limit && least_rho > 0;
}

}  // namespace

void require_sound(const Fields& stage, std::size_t begin, std::size_t end, const State& state,
                   const Fluid& fluid) {
  constexpr std::array by_dim{is_surely_sound<1>, is_surely_sound<2>, is_surely_sound<3>};
  const double speed_limit = fluid.speed_limit();
  if (by_dim[stage.dim() - 1](stage, begin, end, speed_limit)) return;
  for (std::size_t i = begin; i < end; ++i) {
    for (std::size_t index = 0; index < stage.width(); ++index) {
      if (std::abs(stage.row(i)[index]) < huge) continue;
      report_divergence(state, i, fmt::format("a {} that is not finite", stage.name(index)), fluid);
    }
    if (norm(stage.u(i)) > speed_limit) {
      report_divergence(state, i, "a velocity above 100 times the sound speed", fluid);
    }
    if (stage.rho(i) <= 0) report_divergence(state, i, "a density that is not positive", fluid);
  }
}

void report_collapse(const State& state, const Fluid& fluid, double dt, const Exchange& exchange) {
  const Fields& fields = state.particles.fields;
  std::size_t fastest = 0;
  double top_speed = 0;
  const char* field = "velocity";
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const double flow = norm(fields.u(i));
    const double sound = std::sqrt(std::abs(fluid.bulk_modulus(fields.p(i))) / fields.rho(i));
    if (flow + sound <= top_speed) continue;
    fastest = i;
    top_speed = flow + sound;
    field = flow > sound ? "velocity" : "pressure";
  }
  // The other ranks stop here, when that of the fastest particle throws.
  if (top_speed < exchange.max(top_speed) || fields.size() == 0) exchange.check_in();
  report_divergence(state, fastest,
                    fmt::format("a {} that collapses the time step to {:.3g}", field, dt), fluid);
}

}  // namespace sphi::solver
