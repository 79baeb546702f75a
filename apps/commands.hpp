#pragma once

#include "apps/command.hpp"

namespace sphi::solver {
class Team;
}

namespace sphi::apps {

// Each subcommand's file defines one `void add_NAME(Command& program)`, which main.cpp calls.
void add_advise(Command& program);
void add_cases(Command& program);
void add_energy_spectrum(Command& program);
void add_figures(Command& program);
void add_kernels(Command& program);
void add_moments(Command& program);
void add_plot(Command& program);
void add_run(Command& program, const solver::Team& team);
void add_spectrum(Command& program);
void add_table(Command& program);
void add_validate(Command& program);

}  // namespace sphi::apps
