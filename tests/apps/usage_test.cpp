#include "tests/apps/program.hpp"

namespace sphi::test {

TEST(Usage, PrintsVersionAndHelpAsResults) {
  const auto version = run_sphi({"--version"});
  EXPECT_EQ(version.status, 0);
  EXPECT_THAT(version.out, testing::MatchesRegex("sphi [0-9]+\\.[0-9]+\\.[0-9]+\n"));
  const auto help = run_sphi({"--help"});
  EXPECT_EQ(help.status, 0);
  EXPECT_THAT(help.out, testing::HasSubstr("Usage: sphi"));
  EXPECT_EQ(help.err, "");
}

TEST(Usage, RefusesBadUsage) {
  EXPECT_THAT(run_sphi({}), is_refused("sphi --help"));
  EXPECT_THAT(run_sphi({"--verison"}), is_refused("did you mean '--version'?"));
  EXPECT_THAT(run_sphi({"frobnicate"}), is_refused("'frobnicate'"));
}

TEST(Usage, FailsWhenTheResultCannotBeWritten) {
  const auto result = run_process({SPHI_PROGRAM, "--version"}, "", "/dev/full");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, testing::HasSubstr("standard output"));
}

}  // namespace sphi::test
