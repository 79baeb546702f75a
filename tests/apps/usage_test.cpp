#include <sstream>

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

TEST(Usage, EveryHelpHasAnExample) {
  const std::string help = run_sphi({"--help"}).out;
  EXPECT_THAT(help, testing::HasSubstr("Example:\n  sphi "));

  std::istringstream lines(help.substr(help.find("Subcommands:\n")));
  int commands = 0;
  for (std::string line; std::getline(lines, line) && !line.empty();) {
    if (line.find_first_not_of(' ') != 2) continue;
    const std::string name = line.substr(2, line.find(' ', 2) - 2);
    EXPECT_THAT(run_sphi({name, "--help"}).out, testing::HasSubstr("Example:\n  sphi " + name));
    ++commands;
  }
  EXPECT_GE(commands, 10);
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
