#include "tests/apps/program.hpp"
#include "tests/scratch.hpp"

namespace sphi::test {
namespace {

TEST(Cases, ListsNamesWithTitles) {
  EXPECT_THAT(run_sphi({"cases"}).out, testing::ContainsRegex("lid-driven-cavity +Lid-driven"));
}

TEST(Cases, PrintsACaseThatRuns) {
  const Scratch scratch;
  support::write_file(scratch / "mine.toml", run_sphi({"cases", "sound-wave"}).out);
  EXPECT_EQ(
      run_sphi({"run", scratch / "mine.toml", "--set", "time.end=0.01", "-o", scratch / "run"})
          .status,
      0);
}

TEST(Cases, RefusesAnUnknownName) {
  EXPECT_THAT(run_sphi({"cases", "sound-wav"}), is_refused("did you mean 'sound-wave'"));
}

TEST(ValidateCommand, RefusesMissingReferenceDataBeforeAnyWork) {
  const Scratch scratch;
  EXPECT_THAT(run_sphi({"validate", "--reference-data", scratch / "none", "-o", scratch / "v"}),
              is_refused("no such folder"));
  EXPECT_FALSE(std::filesystem::exists(scratch / "v"));
}

}  // namespace
}  // namespace sphi::test
