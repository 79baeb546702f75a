#include <map>
#include <nlohmann/json.hpp>

#include "support/checksum.hpp"
#include "support/csv.hpp"
#include "tests/apps/program.hpp"
#include "tests/scratch.hpp"

namespace sphi::test {
namespace {

using Words = std::vector<std::string>;

Words operator+(Words a, const Words& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

/// Runs sphi from a shell script, in which it is "$@".
ProcessResult run_in_shell(const std::string& script, const Words& arguments) {
  return run_process(Words{"/bin/sh", "-c", script, "sh", SPHI_PROGRAM} + arguments);
}

/// Every file that must not depend on how the run got there.
std::map<std::string, std::size_t> hashes_of_results(const std::filesystem::path& folder) {
  std::map<std::string, std::size_t> hashes;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (name == "summary.json" || name == "checkpoint.h5") continue;
    hashes[name] = std::hash<std::string>{}(support::read_bytes(entry.path()));
  }
  return hashes;
}

/// Sloshing water with walls, a free surface and probes.
const Words sloshing{"run",   "hydrostatic-tank",      "--set", "constants.N=10",
                     "--set", "output.interval=0.1",   "--set", "block.velocity=['0.3*y', 0]",
                     "--set", "output.sample_steps=3", "--set", "output.checkpoint_seconds=0.01"};

TEST(Resume, ToALaterEndGivesTheBitsOfAStraightRun) {
  for (const std::string scheme : {"sph", "sphi", "sphi-consistent"}) {
    const Scratch scratch;
    const Words run = sloshing + Words{"--set", "method.scheme=" + scheme};
    run_sphi(run + Words{"--set", "time.end=0.75", "-o", scratch / "straight"});
    run_sphi(run + Words{"--set", "time.end=0.3", "-o", scratch / "parts"});
    for (const std::string end : {"0.437", "0.437", "0.75"}) {
      const ProcessResult resumed = run_sphi(
          {"run", "--resume", scratch / "parts", "--set", "time.end=" + end, "--threads", "2"});
      ASSERT_EQ(resumed.status, 0) << resumed;
    }
    EXPECT_EQ(hashes_of_results(scratch / "parts"), hashes_of_results(scratch / "straight"));
  }
}

TEST(Resume, OfARemeshedRunGivesTheBitsOfAStraightRun) {
  for (const std::string name : {"taylor-green", "taylor-couette"}) {
    const Scratch scratch;
    const Words run{"run",   name,
                    "--set", "method.remesh=true",
                    "--set", "method.scheme=sph",
                    "--set", "constants.N=10",
                    "--set", "output.interval=0.1"};
    run_sphi(run + Words{"--set", "time.end=0.3", "-o", scratch / "straight"});
    run_sphi(run + Words{"--set", "time.end=0.17", "-o", scratch / "parts"});
    const ProcessResult resumed =
        run_sphi({"run", "--resume", scratch / "parts", "--set", "time.end=0.3"});
    ASSERT_EQ(resumed.status, 0) << resumed;
    EXPECT_GT(nlohmann::json::parse(resumed.out)["remeshings"], 3);
    EXPECT_EQ(hashes_of_results(scratch / "parts"), hashes_of_results(scratch / "straight"));
  }
}

TEST(Resume, WithAMovingWallNeedsNoTableAndGivesTheBitsOfAStraightRun) {
  const Scratch scratch;
  const auto table =
      scratch.write("roll.csv", "time,x,angle\n0,0,0\n0.2,0.01,0.01\n0.4,0.05,0.03\n");
  const Words run = sloshing + Words{"--set", "method.scheme=sph",
                                     "--set", "wall.name=tank",
                                     "--set", "wall.motion=" + table.string()};
  run_sphi(run + Words{"--set", "time.end=0.4", "-o", scratch / "straight"});
  run_sphi(run + Words{"--set", "time.end=0.17", "-o", scratch / "parts"});
  std::filesystem::remove(table);
  const ProcessResult resumed =
      run_sphi({"run", "--resume", scratch / "parts", "--set", "time.end=0.4", "--threads", "2"});
  ASSERT_EQ(resumed.status, 0) << resumed;
  const auto hashes = hashes_of_results(scratch / "parts");
  EXPECT_TRUE(hashes.contains("forces.csv") && hashes.contains("walls_000004.vtu"));
  EXPECT_EQ(hashes, hashes_of_results(scratch / "straight"));
}

TEST(Resume, WithOpeningsGivesTheBitsOfAStraightRun) {
  const Scratch scratch;
  const Words run{"run",   "cylinder-in-channel", "--set", "constants.N=4",
                  "--set", "method.scheme=sph",   "--set", "output.interval=0.25"};
  run_sphi(run + Words{"--set", "time.end=1", "--threads", "1", "-o", scratch / "straight"});
  run_sphi(run + Words{"--set", "time.end=0.6", "-o", scratch / "parts"});
  const ProcessResult resumed =
      run_sphi({"run", "--resume", scratch / "parts", "--set", "time.end=1", "--threads", "2"});
  ASSERT_EQ(resumed.status, 0) << resumed;
  EXPECT_EQ(hashes_of_results(scratch / "parts"), hashes_of_results(scratch / "straight"));
  EXPECT_THAT(support::read_bytes(scratch / "parts" / "particles_000004.vtu"),
              testing::HasSubstr("vorticity"));
}

TEST(Resume, AfterASignalOrAKillGivesTheBitsOfAStraightRun) {
  const Scratch scratch;
  const Words run = sloshing + Words{"--set", "time.end=4", "--set", "method.scheme=sph", "-o"};
  run_sphi(run + Words{scratch / "straight"});
  for (const std::string signal : {"INT", "TERM", "KILL"}) {
    const std::filesystem::path folder = scratch / signal;
    // A shell starts a background job with SIGINT ignored.
    const ProcessResult stopped =
        run_in_shell("env --default-signal=INT \"$@\" & while kill -0 $! && [ ! -e '" +
                         (folder / "particles_000002.vtu").string() + "' ]; do :; done; kill -" +
                         signal + " $!; wait $!",
                     run + Words{folder});
    EXPECT_EQ(stopped.status, signal == "KILL" ? 137 : 1) << stopped;
    // As a kill in the middle of a write leaves things.
    support::write_file(folder / "checkpoint.h5.partial", "half");
    support::write_file(folder / "history.csv",
                        support::read_bytes(folder / "history.csv") + "0.3");
    ASSERT_EQ(run_sphi({"run", "--resume", folder}).status, 0);
    EXPECT_EQ(hashes_of_results(folder), hashes_of_results(scratch / "straight")) << signal;
  }
}

TEST(Resume, AfterAFailedWriteGivesTheBitsOfAStraightRun) {
  // The history outgrows a limit on the size of files, as on a full disk.
  const Scratch scratch;
  const Words run{"run",   "sound-wave",        "--set", "time.end=150",
                  "--set", "output.interval=5", "--set", "output.sample_steps=1",
                  "-o"};
  run_sphi(run + Words{scratch / "straight"});
  const ProcessResult full = run_in_shell("ulimit -f 400; \"$@\"", run + Words{scratch / "full"});
  EXPECT_EQ(full.status, 1);
  EXPECT_THAT(full.err, testing::HasSubstr("history.csv: File too large"));
  EXPECT_THAT(support::read_bytes(scratch / "full/history.csv"), testing::EndsWith("\n"));
  ASSERT_EQ(run_sphi({"run", "--resume", scratch / "full"}).status, 0);
  EXPECT_EQ(hashes_of_results(scratch / "full"), hashes_of_results(scratch / "straight"));
}

TEST(Resume, NeedsNoInputFile) {
  const Scratch scratch;
  scratch.write("fluid.csv", "x\n0.05\n0.15\n0.25\n0.35\n");
  scratch.write("wall.csv", "x\n-0.05\n-0.15\n-0.25\n-0.35\n");
  run_sphi({"table", "--dim", "1", "-o", scratch / "w.csv"});
  const auto file = scratch.write(
      "c.toml",
      "[domain]\nmin = [0]\nmax = [1]\nspacing = 0.1\n[fluid]\nsound_speed = 10\nbody_force = "
      "[-1]\n"
      "[method]\ntable = 'w.csv'\n[[block]]\nfile = 'fluid.csv'\n[[wall]]\nfile = 'wall.csv'\n"
      "[time]\nend = 0.5");
  run_sphi({"run", file, "-o", scratch / "straight"});
  run_sphi({"run", file, "--set", "time.end=0.2", "-o", scratch / "parts"});
  for (const char* name : {"fluid.csv", "wall.csv", "w.csv"})
    std::filesystem::remove(scratch / name);
  EXPECT_EQ(run_sphi({"run", "--resume", scratch / "parts", "--set", "time.end=0.5"}).status, 0);
  EXPECT_EQ(hashes_of_results(scratch / "parts"), hashes_of_results(scratch / "straight"));
}

TEST(Resume, GoesOnFromFormat1WithTheTransportThatItBeganWith) {
  // Version 0.1.0 wrote this folder, by running the case.toml in it.
  const std::filesystem::path stored = SPHI_SOURCE_DIR "/tests/apps/checkpoint-format-1";
  const Scratch scratch;
  const auto error_of = [&](const Words& run, const std::string& folder) {
    const ProcessResult result = run_sphi(run + Words{scratch / folder, "--set", "time.end=0.3"});
    EXPECT_EQ(result.status, 0) << result;
    return nlohmann::json::parse(support::read_text(scratch / folder / "summary.json"))
        .at("velocity_error")
        .get<double>();
  };
  std::filesystem::copy(stored, scratch / "resumed");
  const double resumed = error_of({"run", "--resume"}, "resumed");
  const Words straight{"run", stored / "case.toml"};
  EXPECT_NEAR(resumed, error_of(straight + Words{"--set", "method.transport=particle", "-o"}, "a"),
              1e-9);
  EXPECT_GT(std::abs(resumed - error_of(straight + Words{"-o"}, "b")), 1e-4);
}

TEST(Resume, GoesOnFromFormat2WithItsWallsAndItsCounts) {
  // Version 0.2.0 wrote this folder, with its table and its case. One particle had left by then.
  const std::filesystem::path stored = SPHI_SOURCE_DIR "/tests/apps/checkpoint-format-2";
  const Scratch scratch;
  std::filesystem::copy(stored, scratch / "resumed");
  const Words resume{"run", "--resume", scratch / "resumed"};
  const Words straight{"run",   stored / "case.toml",
                       "--set", "method.table=" + (stored / "filter.csv").string(),
                       "--set", "wall.1.file=" + (stored / "wall.csv").string(),
                       "-o",    scratch / "straight"};
  for (const Words& run : {resume, straight}) {
    const ProcessResult result = run_sphi(run + Words{"--set", "time.end=0.5"});
    ASSERT_EQ(result.status, 0) << result;
    const auto summary = nlohmann::json::parse(result.out);
    EXPECT_EQ(summary.at("particles"), 81);
    EXPECT_EQ(summary.at("lost_particles"), 1);
    // Without the obstacle of its file, the water would fall into that hole.
    const auto history = support::Csv::read(
        scratch / (run == resume ? "resumed" : "straight") / "history.csv", {"time"});
    EXPECT_LT(history.column("max_speed").back(), 0.05);
    // A history keeps the columns that it began with.
    EXPECT_EQ(history.has("volume"), run == straight);
  }
}

TEST(Resume, RefusesWhatItCannotTrust) {
  const Scratch scratch;
  run_sphi({"run", "sound-wave", "-o", scratch / "a"});
  const Words resume{"run", "--resume", scratch / "a"};
  const auto before = hashes_of_results(scratch / "a");
  EXPECT_THAT(run_sphi(resume + Words{"--set", "time.end=0.1"}), is_refused("already"));
  EXPECT_THAT(run_sphi(resume + Words{"--set", "fluid.gamma=2"}), is_refused("only time.end"));
  const std::string whole = support::read_bytes(scratch / "a/checkpoint.h5");
  std::string flipped = whole;
  flipped[whole.size() / 2] ^= 1;
  std::string not_hdf5 = "text";
  not_hdf5 += support::checksum_of(not_hdf5);
  for (const std::string& damaged : {flipped, whole.substr(0, 5000), std::string(), not_hdf5}) {
    scratch.write("a/checkpoint.h5", damaged);
    EXPECT_THAT(run_sphi(resume), is_refused("damaged"));
  }
  EXPECT_EQ(hashes_of_results(scratch / "a"), before);
}

TEST(Run, KeepsResultsUnlessForced) {
  const Scratch scratch;
  const Words run{"run", "sound-wave", "-o", scratch / "a"};
  run_sphi(run + Words{"--set", "output.interval=0.25"});
  scratch.write("a/notes.txt", "mine");
  EXPECT_THAT(run_sphi(run), is_refused("--force"));
  EXPECT_EQ(run_sphi(run + Words{"--force"}).status, 0);
  EXPECT_FALSE(std::filesystem::exists(scratch / "a/particles_000004.vtu"));
  EXPECT_EQ(support::read_text(scratch / "a/notes.txt"), "mine");
  const ProcessResult blocked = run_sphi({"run", "sound-wave", "-o", scratch / "a/notes.txt/b"});
  EXPECT_EQ(blocked.status, 1);
  EXPECT_THAT(blocked.err, testing::HasSubstr("cannot create"));
}

TEST(Run, ThatDivergesSaysWhereAndSavesTheLastGoodState) {
  const Scratch scratch;
  const ProcessResult run = run_sphi(
      {"run", "sound-wave", "--set", "fluid.body_force=['0*sqrt(0.5 - t)']", "-o", scratch / "a"});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, testing::ContainsRegex("step [0-9]+ .*particle [0-9]+ .*velocity.*causes"));
  EXPECT_TRUE(std::filesystem::exists(scratch / "a/last_good.vtu"));
  EXPECT_EQ(run_sphi({"run", "--resume", scratch / "a", "--set", "time.end=0.5"}).status, 0);
}

TEST(MemoryCap, TooLargeARunIsRefusedAtOnce) {
  const Scratch scratch;
  const std::map<std::string, std::string> refusals{{"constants.N=2000", "GB of memory"},
                                                    {"constants.N=1e9", "the limit is 1e+08"},
                                                    {"output.interval=1e-9", "million snapshots"}};
  for (const auto& [setting, words] : refusals) {
    EXPECT_THAT(run_in_shell("ulimit -v 1000000; \"$@\"",
                             {"run", "taylor-green", "--set", setting, "-o", scratch / "a"}),
                is_refused(words));
  }
  EXPECT_THAT(run_in_shell("ulimit -v 1000000; \"$@\"", {"moments", "--digits", "1000000000"}),
              is_refused("digits"));
}

}  // namespace
}  // namespace sphi::test
