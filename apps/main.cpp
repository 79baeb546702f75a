#include <cstdio>
#include <exception>
#include <iostream>
#include <new>
#include <sphi/error.hpp>

#include "apps/commands.hpp"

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
  add_run(program);
  add_energy_spectrum(program);
  add_validate(program);
  program.run(argc, argv);
  if (!std::cout.flush() || std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw RunError("cannot write to standard output");
  }
}

int report_failure(const char* cause, int exit_status) {
  std::cerr << "sphi: error: " << cause << '\n';
  return exit_status;
}

}  // namespace
}  // namespace sphi::apps

int main(int argc, char** argv) {
  using sphi::apps::report_failure;
  try {
    sphi::apps::run_program(argc, argv);
    return 0;
  } catch (const sphi::InputError& error) {
    return report_failure(error.what(), 2);
  } catch (const std::bad_alloc&) {
    return report_failure("out of memory", 1);
  } catch (const std::exception& error) {
    return report_failure(error.what(), 1);
  }
}
