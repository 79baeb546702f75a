#include "support/csv.hpp"

#include "support/text.hpp"
#include "tests/scratch.hpp"

namespace sphi::support {
namespace {

TEST(Csv, ReadsMetadataAndColumns) {
  const Csv csv = Csv::parse(
      "\xEF\xBB\xBF# kernel: rational:9\r\n# a remark\n\nx, \"y\" ,note\n1,+2.5,\"a,\nb\"\n,,\n# "
      "c: d\n-3e2, 4 ,",
      "a.csv", {"x"});
  EXPECT_THAT(csv.metadata(), testing::ElementsAre(testing::Pair("kernel", "rational:9")));
  EXPECT_EQ(csv.column("x"), (std::vector{1.0, -300.0}));
  EXPECT_EQ(csv.column("y"), (std::vector{2.5, 4.0}));
  EXPECT_EQ(csv.place(1), "a.csv:9");
  EXPECT_TRUE(csv.has("note"));
  EXPECT_FALSE(csv.has("z"));
}

TEST(Csv, ErrorsGiveTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"", "a.csv: there is no header row"},
      {"\ny\n1", "a.csv:2: no column 'x'"},
      {"x,x\n1,2", "a.csv:1: more than one column 'x'"},
      {"x,y\n1,2\n3", "a.csv:3: 1 cells, but the header row has 2"},
      {"x\n\"1\n2", "a.csv:2: a quote is never closed"},
      {"x\n1\nnan", "a.csv:3: 'nan' in column 'x' is not a finite number"},
      {"x\n1.5m", "a.csv:2: '1.5m'"},
      {"x,y\n,1", "a.csv:2: ''"}};
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { Csv::parse(fault.first, "a.csv", {"x"}).column("x"); },
                test::refuses(fault.second));
  }
}

TEST(Csv, CellsReadBack) {
  EXPECT_EQ(csv_cell("plain"), "plain");
  for (const std::string text : {"a,b", "say \"hi\"", "\"", "two\nlines", "#1"}) {
    EXPECT_THAT(Csv::parse(csv_cell(text) + ",z", "a.csv", {}).header(),
                testing::ElementsAre(text, "z"));
  }
}

TEST(Text, FindsTheNearestWord) {
  const std::vector<std::string> known{"density", "viscosity", "end", "U"};
  EXPECT_EQ(nearest_word("viscocity", known), "viscosity");
  EXPECT_EQ(nearest_word("edn", known), "end");
  EXPECT_EQ(nearest_word("u", known), "U");
  EXPECT_FALSE(nearest_word("v", known));
  EXPECT_FALSE(nearest_word("temperature", known));
}

TEST(Text, ParsesOnlyWholeDecimalNumbers) {
  EXPECT_EQ(parse_int("010"), 10);
  for (const char* text : {"", "1.5", "0x10", "+-1", "99999999999"})
    EXPECT_FALSE(parse_int(text)) << text;
  for (const char* text : {"", "inf", "1e999", "1,5"}) EXPECT_FALSE(parse_double(text)) << text;
}

}  // namespace
}  // namespace sphi::support
