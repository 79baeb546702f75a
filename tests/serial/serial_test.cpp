#include <sphi/filters/make_table.hpp>
#include <sphi/solver/run.hpp>
#include <sphi/solver/threads.hpp>

#include "tests/apps/program.hpp"
#include "tests/scratch.hpp"

namespace sphi::test {
namespace {

TEST(WithoutOpenMp, TheSolverWritesTheSameBits) {
  solver::set_threads(2);
  ASSERT_EQ(solver::threads(), 1);
  const Scratch scratch;
  const auto source = solver::Case::load("taylor-green", {"time.end=0.02"});
  solver::run(source, source.filter_table(filters::make_table), scratch / "serial");
  run_sphi({"run", "taylor-green", "--set", "time.end=0.02", "--threads", "2", "-o",
            scratch / "threads"});
  for (const char* name : {"particles_000001.vtu", "history.csv"}) {
    EXPECT_TRUE(support::read_bytes(scratch / "serial" / name) ==
                support::read_bytes(scratch / "threads" / name));
  }
}

}  // namespace
}  // namespace sphi::test
