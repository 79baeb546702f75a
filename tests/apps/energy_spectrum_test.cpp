#include <nlohmann/json.hpp>

#include "tests/apps/program.hpp"
#include "tests/scratch.hpp"

namespace sphi::test {
namespace {

TEST(EnergySpectrumCommand, FindsTaylorGreenInOneShellAndRefusesBadInput) {
  const Scratch scratch;
  run_sphi({"run", "taylor-green", "--set", "constants.N=20", "--set", "time.end=0.01", "-o",
            scratch / "out"});
  const std::string first = scratch / "out/particles_000000.vtu";
  const ProcessResult run =
      run_sphi({"energy-spectrum", first, "--reference", "32", "--format", "json"});
  ASSERT_EQ(run.status, 0) << run;
  const auto json = nlohmann::json::parse(run.out);
  const double shell_width = json["k"][1];
  for (const char* column : {"energy", "reference"}) {
    EXPECT_NEAR(json[column][1].get<double>() * shell_width, 0.25, 1e-11);
    EXPECT_LT(json[column][5].get<double>(), 1e-22);
  }
  EXPECT_LT(json["velocity_error"].get<double>(), 1e-11);
  EXPECT_EQ(run_sphi({"energy-spectrum", first, "--box", "1,1"}).out,
            run_sphi({"energy-spectrum", first}).out);

  EXPECT_THAT(run_sphi({"energy-spectrum", first, "--box", "1,2"}), is_refused("must fill"));
  EXPECT_THAT(run_sphi({"energy-spectrum", first, "--box", "1"}), is_refused("box is 1D"));
  EXPECT_THAT(run_sphi({"energy-spectrum", first, "--box", "1,x"}), is_refused("lengths"));
  EXPECT_THAT(run_sphi({"energy-spectrum", first, "--reference", "8"}), is_refused("every shell"));
  EXPECT_THAT(
      run_sphi({"energy-spectrum", first, "--case", "taylor-green-forced", "--reference", "32"}),
      is_refused("no source"));
  EXPECT_THAT(run_sphi({"energy-spectrum", scratch / "out/run.pvd"}), is_refused("header row"));
  const std::string text = support::read_bytes(first);
  support::write_file(scratch / "cut.vtu", text.substr(0, text.size() / 2));
  EXPECT_THAT(run_sphi({"energy-spectrum", scratch / "cut.vtu", "--box", "1,1"}),
              is_refused("XML breaks"));
  support::write_file(scratch / "alone.vtu", text);
  EXPECT_THAT(run_sphi({"energy-spectrum", scratch / "alone.vtu"}), is_refused("--box"));
}

}  // namespace
}  // namespace sphi::test
