#include <cstdlib>
#include <sphi/solver/threads.hpp>
#include <sstream>

#include "apps/commands.hpp"
#include "apps/exit_status.hpp"
#include "solver/mpi/mpi_team.hpp"
#include "support/machine.hpp"

int main(int argc, char** argv) {
  using namespace sphi;
  const solver::MpiTeam team;
  const solver::MpiExchange& exchange = team.exchange();

  // All ranks come to the same messages, and only the leader's are shown.
  static auto* const unseen = new std::stringbuf;  // it must outlive the streams
  if (!exchange.leads()) {
    std::cout.rdbuf(unseen);
    std::cerr.rdbuf(unseen);
  }
  if (std::getenv("OMP_NUM_THREADS") == nullptr) {
    solver::set_threads(
        std::min(solver::threads(), support::available_cores() / exchange.ranks_on_node()));
  }
  const int status = apps::exit_status_of([&] {
    exchange.together([&] {
      apps::Command program("sphi-mpi", "The SPH-i solver on several MPI ranks", SPHI_VERSION);
      apps::add_run(program, team);
      program.run(argc, argv);
    });
  });
  // A rank that ended first would have the leader killed before its message is out.
  return static_cast<int>(exchange.max(status));
}
