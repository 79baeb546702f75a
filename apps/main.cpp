#include "apps/commands.hpp"
#include "apps/exit_status.hpp"
#include "solver/run/team.hpp"

namespace sphi::apps {
namespace {

void run_program(int argc, const char* const* argv) {
  Command program("sphi", "Filter toolkit and reference solver for SPH-i", SPHI_VERSION);
  add_kernels(program);
  add_moments(program);
  add_table(program);
  add_spectrum(program);
  add_advise(program);
  add_figures(program);
  add_cases(program);
  add_run(program, solver::Team::alone());
  add_plot(program);
  add_energy_spectrum(program);
  add_validate(program);
  program.run(argc, argv);
}

}  // namespace
}  // namespace sphi::apps

int main(int argc, char** argv) {
  return sphi::apps::exit_status_of([&] { sphi::apps::run_program(argc, argv); });
}
