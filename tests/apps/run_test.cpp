#include "tests/apps/program.hpp"
#include "tests/scratch.hpp"

namespace sphi::test {
namespace {

TEST(Run, WritesAFolderThatMeshioReads) {
  const Scratch scratch;
  const ProcessResult run =
      run_sphi({"run", "taylor-green", "--set", "constants.N=20", "--set", "time.end=0.05", "--set",
                "output.interval=0.02", "-o", scratch / "out"});
  ASSERT_EQ(run.status, 0) << run;
  EXPECT_EQ(run.out, support::read_text(scratch / "out/summary.json"));
  for (const char* name : {"probes.csv", "checkpoint.h5", "case.toml"}) {
    EXPECT_TRUE(std::filesystem::exists(scratch / "out" / name)) << name;
  }
  const ProcessResult reader =
      run_process({"/usr/bin/python3", SPHI_SOURCE_DIR "/tests/apps/read_run.py", scratch / "out"});
  EXPECT_EQ(reader.status, 0) << reader;
}

TEST(Run, WritesItsWallsAndForceRemovesThem) {
  const Scratch scratch;
  const auto tank = scratch.write(
      "tank.toml",
      "[domain]\nmin = [-1, -1]\nmax = [1, 1]\nspacing = 0.1\n[fluid]\nsound_speed = 10\n"
      "[method]\nscheme = 'sph'\n[[block]]\n[time]\nend = 1e-3\n"
      "[[wall]]\ncenter = [0, 0]\nradius = 1\nsolid = 'outside'");
  ASSERT_EQ(run_sphi({"run", tank, "-o", scratch / "out"}).status, 0);
  const ProcessResult reader = run_process(
      {"/usr/bin/python3", SPHI_SOURCE_DIR "/tests/apps/read_walls.py", scratch / "out/walls.vtu"});
  EXPECT_EQ(reader.status, 0) << reader;
  ASSERT_EQ(run_sphi({"run", "sound-wave", "--force", "-o", scratch / "out"}).status, 0);
  EXPECT_FALSE(std::filesystem::exists(scratch / "out/walls.vtu"));
}

TEST(Run, FromATableFileOrItsOwnCaseFileGivesTheSameBits) {
  const Scratch scratch;
  run_sphi({"table", "--kernel", "wendland-c6", "--dim", "1", "-o", scratch / "w.csv"});
  run_sphi({"run", "sound-wave", "-o", scratch / "a"});
  run_sphi({"run", "sound-wave", "--set", "method.table=" + (scratch / "w.csv").string(), "-o",
            scratch / "b"});
  run_sphi({"run", scratch / "b/case.toml", "-o", scratch / "c"});
  const auto last = [&](const std::string& run) {
    return support::read_bytes(scratch / run / "particles_000001.vtu");
  };
  EXPECT_EQ(last("a"), last("b"));
  EXPECT_EQ(last("a"), last("c"));
}

TEST(Run, RefusesBadInputBeforeItWritesAnything) {
  const Scratch scratch;
  EXPECT_THAT(run_sphi({"run", "taylor-gren", "-o", scratch / "out"}), is_refused("taylor-green"));
  EXPECT_THAT(run_sphi({"run", "taylor-green", "--set", "constants.N=5", "-o", scratch / "out"}),
              is_refused("twice the support"));
  EXPECT_FALSE(std::filesystem::exists(scratch / "out"));
}

}  // namespace
}  // namespace sphi::test
