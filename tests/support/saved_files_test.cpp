// Files as editors, spreadsheets and other programs save them.
#include <sys/stat.h>

#include "support/csv.hpp"
#include "support/encoding.hpp"
#include "tests/scratch.hpp"

namespace sphi::support {
namespace {

template <class Unit>
std::string bytes_of(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t k = 0; k < sizeof unit; ++k) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof unit - 1 - k : k)));
    }
  }
  return bytes;
}

TEST(Encoding, GivesTheSameText) {
  std::vector<std::string> files{"\uFEFFa ρ𝑥\r\nb\r\n", "a ρ𝑥\rb\r", "a ρ𝑥\r\r\nb\n\x1A"};
  for (const bool big_endian : {false, true}) {
    files.push_back(bytes_of<char16_t>(u"\uFEFFa ρ𝑥\r\nb\r\n", big_endian));
    files.push_back(bytes_of<char16_t>(u"a ρ𝑥\nb\n", big_endian));
    files.push_back(bytes_of<char32_t>(U"\uFEFFa ρ𝑥\nb\n", big_endian));
  }
  for (const auto& bytes : files) EXPECT_EQ(decode_text(bytes, "f"), "a ρ𝑥\nb\n");
  EXPECT_EQ(decode_text("20 \xB0, caf\xE9", "f"), "20 \uFFFD, caf\uFFFD");
  const std::string long_text = "a" + std::string(4094, 'b') + "𝑥ρ";
  EXPECT_EQ(decode_text(long_text, "f"), long_text);
}

TEST(Encoding, RefusesWhatIsNotText) {
  EXPECT_THAT([] { decode_text("PK\x03\x04", "f"); }, test::refuses("f: is a workbook"));
  EXPECT_THAT([] { decode_text("\xFF\xFEx", "f"); }, test::refuses("cut short"));
  EXPECT_THAT([] { decode_text({"ab\n\0", 4}, "f"); }, test::refuses("f:2: has a zero byte"));
}

TEST(Files, RefusesEndlessAndHugeInputAtOnce) {
  const test::Scratch scratch;
  EXPECT_THAT([] { read_text("/dev/zero"); }, test::refuses("is a device"));
  ASSERT_EQ(::mkfifo((scratch / "pipe").c_str(), 0600), 0);
  EXPECT_THAT([&] { read_text(scratch / "pipe"); }, test::refuses("nothing writes to"));
  std::filesystem::resize_file(scratch.write("huge", ""), 1024 * mebibyte + 1);
  EXPECT_THAT([&] { read_text(scratch / "huge"); }, test::refuses("limit of 1024 MiB"));
}

TEST(CsvDialects, GiveTheSameNumbers) {
  for (const char* text :
       {"x;y\n0,5;-2\n1,125;300\n", "x\ty\n0,5\t-2\n1,125\t300", "x|y\n.5|-2\n1.125|300",
        "sep=;\nx;y\n0.5;-2\n1.125;300\n", "\"x\",\"y\"\n\"0,5\",\"-2\"\n\"1,125\",\"300\"\n",
        "Tank, 5\" deep\n2024\nx and y in m\n\nX,Y\n0.5,-2\n,\n\n1.125,3E+02\n,,\n",
        "x,y,\n0.5,-2,\n1.125,300,,\n", ",y,x\n0,-2,0.5\n1,300,1.125\n",
        "# x y\n5.0e-01 -2\n  1.125   3.0D+02 \n", "# x,y\n0.5,-2\n1.125,300\n",
        "x,y\n# x and y in m\n0.5\u00A0,−2\n1.125,300\n"}) {
    const Csv csv = Csv::parse(text, "a.csv", {"x", "y"});
    EXPECT_EQ(csv.column("x"), (std::vector{0.5, 1.125})) << text;
    EXPECT_EQ(csv.column("y"), (std::vector{-2.0, 300.0})) << text;
  }
}

TEST(CsvDialects, AreNotGuessed) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"x;y\n1.234;2", "a.csv:2: '1.234' in column 'x' is ambiguous"},
      {"x,y\n\"1,234\",0.5", "a.csv:2: '1,234' in column 'x' is ambiguous"},
      {"x\ty\n1.234\t0,5", "ambiguous"},
      {"x;y\n1.234,5;2", "without thousands separators"},
      {"x,y\n0,5,1,5", "a number with a comma needs quotes"},
      {"x,y\n\uFFFD1,2", "save the file as UTF-8"},
      {"x,y\n#DIV/0!,1\n1,2", "a.csv:2: '#DIV/0!' in column 'x'"},
      {"x;y\n#N/A;1", "a.csv:2: '#N/A'"},
      {"x,y\n#####,1", "a.csv:2: '#####'"},
      {"1,2\nx,y\n3,4", "a.csv:1: a row of numbers stands above"},
      {"Title\nx;why\n3;4", "a.csv:2: no column 'y'"}};
  for (const auto& fault : faults) {
    EXPECT_THAT(
        [&] {
          Csv::parse(fault.first, "a.csv", {"x", "y"}).column("x");
        },
        test::refuses(fault.second));
  }
}

TEST(CsvCell, IsNoSpreadsheetFormula) {
  EXPECT_EQ(csv_cell("=1+1"), "\"'=1+1\"");
  EXPECT_EQ(csv_cell("@a"), "\"'@a\"");
  EXPECT_EQ(csv_cell("a;=1"), "\"a;=1\"");
  EXPECT_EQ(csv_cell("-1.5"), "-1.5");
}

}  // namespace
}  // namespace sphi::support
