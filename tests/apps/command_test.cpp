#include "apps/command.hpp"

#include "tests/scratch.hpp"

namespace sphi::apps {
namespace {

/// A subcommand with one argument of each kind.
struct SampleCommand {
  int dim = 2;
  std::optional<double> ratio;
  std::string format = "text";
  std::filesystem::path output;
  std::vector<std::string> settings, names;
  bool force = false, ran = false;

  explicit SampleCommand(std::vector<const char*> arguments) {
    Command program("tool", "A tool", "1.0");
    Command work = program.subcommand("work", "Work", "tool work -o out");
    work.option("--dim", dim, "").range(1, 10);
    work.option("--ratio", ratio, "");
    work.option("--format", format, "").choices({"text", "json"});
    work.option("-o,--output", output, "").required();
    work.option("--set", settings, "");
    work.positional("names", names, "");
    work.flag("--force", force, "");
    work.action([this] { ran = true; });
    arguments.insert(arguments.begin(), {"tool", "work"});
    program.run(static_cast<int>(arguments.size()), arguments.data());
  }
};

TEST(Command, KeepsDefaults) {
  const SampleCommand command({"-o", "out"});
  EXPECT_TRUE(command.ran);
  EXPECT_EQ(command.dim, 2);
  EXPECT_FALSE(command.ratio);
  EXPECT_FALSE(command.force);
  EXPECT_TRUE(command.names.empty());
}

TEST(Command, ReadsEveryKindOfArgument) {
  const SampleCommand command({"--set", "a=[1,2]", "one", "--set", "[b]", "two", "three",
                               "--dim=010", "--ratio", "-2.5", "--force", "-o", "a b", "--format",
                               "json"});
  EXPECT_THAT(command.settings, testing::ElementsAre("a=[1,2]", "[b]"));
  EXPECT_THAT(command.names, testing::ElementsAre("one", "two", "three"));
  EXPECT_EQ(command.dim, 10);
  EXPECT_EQ(command.ratio, -2.5);
  EXPECT_TRUE(command.force);
  EXPECT_EQ(command.output, "a b");
  EXPECT_EQ(command.format, "json");
}

TEST(Command, NamesTheOptionAndTheCause) {
  const std::vector<std::pair<std::vector<const char*>, std::string>> faults{
      {{}, "--output is required"},
      {{"--ouput", "a"}, "did you mean '--output'?"},
      {{"-o", ""}, "--output"},
      {{"-o", "a", "--dim", "11"}, "--dim: must be from 1 to 10, not 11"},
      {{"-o", "a", "--dim", "1.5"}, "--dim: '1.5' is not a whole number"},
      {{"-o", "a", "--ratio", "nan"}, "--ratio: 'nan' is not a finite number"},
      {{"-o", "a", "--format", "xml"}, "--format: 'xml' is not one of text, json"}};
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { SampleCommand{fault.first}; }, test::refuses(fault.second));
  }
}

}  // namespace
}  // namespace sphi::apps
