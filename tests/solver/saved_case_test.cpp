// Case files as people save and type them.
#include "tests/solver/fixtures.hpp"

namespace sphi::solver {
namespace {

constexpr std::string_view plain_case =
    "[domain]\nmin = [0]\nmax = [1]\nspacing = 0.1\n[fluid]\nsound_speed = "
    "10\n[[block]]\n[time]\nend = 1\n";

Case load_with(const std::string& start) {
  const test::Scratch scratch;
  return Case::load(scratch.write("a.toml", start + "\r\n" + std::string(plain_case)));
}

TEST(SavedCase, TakesLegacyCommentsAndChoicesInAnyCase) {
  const Case source =
      load_with("# 20 \xB0\rtitle = 'caf\xE9'\r[method]\rscheme = 'SPH'\rdamping = 'Auto'");
  EXPECT_EQ(settings_of(source).method.scheme.name, "sph");
  EXPECT_EQ(settings_of(source).title, "caf\uFFFD");
  EXPECT_NO_THROW(load_with("title = '" + std::string(99, '[') + "' # " + std::string(99, '.')));
}

TEST(SavedCase, NamesTheCause) {
  std::string dotted = "a";
  for (int k = 0; k < 50000; ++k) dotted += ".a";
  const std::vector<std::pair<std::string, std::string>> faults{
      {"[Method]", "did you mean 'method'? Keys are in lower case"},
      {"method.table = 'caf\xE9.csv'", "a.toml:1: method.table: has a character of a legacy"},
      {"title = “a”", "straight quotes"},
      {"method.h_ratio = 1,5", "decimal point"},
      {"method.free_surface = True", "lower case"},
      {R"(method.table = "C:\data\t.csv")", "write a path with /"},
      {"\n[" + dotted + "]", "a.toml:2: nested more deeply than the limit of 16"},
      {"a = " + std::string(17, '['), "limit of 16"},
      {std::string(4 * support::mebibyte, '#'), "limit of 4 MiB"}};
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { load_with(fault.first); }, test::refuses(fault.second));
  }
  EXPECT_THAT([&] { periodic_box(1, 20, {dotted + "=1"}); }, test::refuses("limit of 16"));
}

}  // namespace
}  // namespace sphi::solver
