#include <nlohmann/json.hpp>

#include "tests/apps/program.hpp"
#include "tests/scratch.hpp"

namespace sphi::test {
namespace {

nlohmann::json json_of_command(std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--format", "json"});
  const ProcessResult result = run_sphi(arguments);
  EXPECT_EQ(result.status, 0) << result;
  return nlohmann::json::parse(result.out);
}

TEST(SpectrumCommand, GivesThePapersConstantFromAKernelAndFromATable) {
  const Scratch scratch;
  run_sphi({"table", "-o", scratch / "w.csv"});
  for (const auto& json :
       {json_of_command({"spectrum", "--digits", "7"}),
        json_of_command({"spectrum", "--digits", "7", "--table", scratch / "w.csv"})}) {
    EXPECT_EQ(json["dissipation_restored"], "22.95462");
    EXPECT_EQ(json["w_hat"][0], "1.000000");
  }
  EXPECT_THAT(run_sphi({"spectrum", "--table", scratch / "w.csv", "--dim", "3"}),
              is_refused("excludes"));
}

TEST(SpectrumCommand, PlotsOrSaysWhatToInstall) {
  const Scratch scratch;
  const ProcessResult bare = run_process({"/usr/bin/env", "PATH=/nowhere", SPHI_PROGRAM, "spectrum",
                                          "--format", "csv", "--plot", scratch / "s.svg"});
  EXPECT_EQ(bare.status, 0);
  EXPECT_THAT(bare.out, testing::StartsWith("k,w_hat,phi_hat,transfer,c_dissipation"));
  EXPECT_THAT(bare.err, testing::HasSubstr("gnuplot"));
  run_sphi({"spectrum", "--dissipation-exponent", "-5/3", "--plot", scratch / "s.svg"});
  EXPECT_THAT(support::read_text(scratch / "s.svg"), testing::HasSubstr("<svg"));
}

TEST(AdviseCommand, AnswersForAnInadmissiblePair) {
  const auto json = json_of_command({"advise", "--kernel", "wendland-c2", "--order", "1"});
  EXPECT_EQ(json["admissible"], false);
  EXPECT_TRUE(json.at("lattice_error").is_null());
}

TEST(AdviseCommand, PredictsTheSolversTimeStep) {
  const Scratch scratch;
  const auto file = scratch.write("rest.toml", R"(
    domain = {min = [0, 0], max = [1, 1], periodic = [true, true], spacing = 0.0625}
    fluid = {density = 1, sound_speed = 1, viscosity = 0}
    method = {diffusion = 0, shifting = 0}
    block = [{min = [0, 0], max = [1, 1]}]
    time = {end = 10, cfl = 0.5}
    output = {interval = 10})");
  const ProcessResult run = run_sphi({"run", file, "-o", scratch / "out"});
  ASSERT_EQ(run.status, 0) << run;
  EXPECT_EQ(run.err, "");
  const double factor = json_of_command({"advise"})["time_step_factor"];
  EXPECT_EQ(nlohmann::json::parse(run.out)["steps"], std::ceil(10 / (0.5 * factor * 2.5 * 0.0625)));
}

TEST(Run, WarnsOfTooFewNeighbours) {
  const Scratch scratch;
  const ProcessResult run = run_sphi({"run", "sound-wave", "--set", "method.h_ratio=1.2", "--set",
                                      "time.end=0.001", "-o", scratch / "out"});
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.err, testing::HasSubstr("set method.h_ratio to"));
}

}  // namespace
}  // namespace sphi::test
