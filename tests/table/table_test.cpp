#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <sphi/filters/table.hpp>

#include "filters/table/formats.hpp"
#include "tests/scratch.hpp"

namespace sphi::filters {
namespace {

FilterTable read_text_as_table(const std::string& text) {
  const test::Scratch scratch;
  return read_table(scratch.write("t.csv", text));
}

TEST(Table, ReadsBackAsTheSameDoubles) {
  const FilterTable table{"max(0,\n1-q)",
                          3,
                          2,
                          2.5,
                          {0, 1.0 / 3, 2.5},
                          {0.1 + 0.2, 5e-324, 0},
                          {0, -1e300 / 7, 0},
                          {2.0 / 3, -1e-300, 0},
                          {0, 1e23, 1.0 / 7}};
  const FilterTable read = read_text_as_table(to_csv(table));
  EXPECT_EQ(read.kernel, "max(0, 1-q)");
  const auto numbers = [](const FilterTable& t) {
    return std::tie(t.dim, t.order, t.support, t.q, t.w, t.dw_dq, t.phi, t.dphi_dq);
  };
  EXPECT_EQ(numbers(read), numbers(table));
}

TEST(Table, TakesUnevenRowsAndExtras) {
  const FilterTable table = read_text_as_table(
      "# origin: elsewhere\n# format: 1\n# kernel: hat\n# dim: 1\n# order: 0\n# support: 1\n"
      "q,w,dw_dq,phi,dphi_dq,note\n0,1,-1,1,-1,peak\n0.1,0.9,-1,0.9,-1,\n1,0,-1,0,-1,edge\n");
  EXPECT_EQ(table.q, (std::vector{0.0, 0.1, 1.0}));
  EXPECT_EQ(table.phi, (std::vector{1.0, 0.9, 0.0}));
}

TEST(Table, ReadsWhatASpreadsheetSaved) {
  const FilterTable table = read_text_as_table(
      "\uFEFFMy filter;;;;\r\n# Format: 1;;;;\r\n\"# kernel: max(0,1-q/2.5)\";;;;\r\n# dim: "
      "1;;;;\r\n"
      "# order: 0;;;;\r\n# support: 2,5;;;;\r\nQ;W;DW_DQ;PHI;DPHI_DQ\r\n"
      "0;0,4;-0,16;0,4;-0,16\r\n;;;;\r\n2,5;0;-0,16;0;-0,16\r\n");
  EXPECT_EQ(table.kernel, "max(0,1-q/2.5)");
  EXPECT_EQ(table.support, 2.5);
  EXPECT_EQ(table.w, (std::vector{0.4, 0.0}));
}

/// The table of factor · π^(−d/2) exp(−q²), rounded to some digits.
std::string gaussian_table(int dim, double radius, int intervals, int digits, double factor) {
  std::string text = fmt::format(
      "# format: 1\n# kernel: gaussian\n# dim: {}\n# order: 0\n# support: "
      "{}\nq,w,dw_dq,phi,dphi_dq\n",
      dim, radius);
  for (int row = 0; row <= intervals; ++row) {
    const double q = radius * row / intervals;
    const double w = factor * std::pow(std::numbers::pi, -dim / 2.0) * std::exp(-q * q);
    text += fmt::format("{0},{1:.{3}g},{2:.{3}g},{1:.{3}g},{2:.{3}g}\n", q, w, -2 * q * w, digits);
  }
  return text;
}

TEST(Table, NormalizationAllowsForSpacingDigitsAndTheGaussianTail) {
  for (int dim = 1; dim <= 3; ++dim) {
    for (const double radius : {1.0, 5.0}) {
      EXPECT_NO_THROW(read_text_as_table(gaussian_table(dim, radius, 1000, 17, 1)));
      EXPECT_NO_THROW(read_text_as_table(gaussian_table(dim, radius, 200, 3, 1)));
      EXPECT_NO_THROW(read_text_as_table(gaussian_table(dim, radius, 5, 17, 1)));
      EXPECT_THAT([&] { read_text_as_table(gaussian_table(dim, radius, 1000, 17, 1.0001)); },
                  test::refuses("not normalized"));
    }
  }
}

TEST(Table, NeedsNoLastLineEndAfterATrueZero) {
  const std::string start =  // w = (15/16)(1 − q²)²
      "# format: 1\n# kernel: bump\n# dim: 1\n# order: 0\n# support: 1\nq,w,dw_dq,phi,dphi_dq\n"
      "0,0.9375,0,0.9375,0\n0.5,0.527,-1.406,0.527,-1.406\n";
  EXPECT_EQ(read_text_as_table(start + "0.9,0.034,-0.641,0.034,-0.641\n1,0,0,0,0").q.size(), 4U);
  EXPECT_THAT([&] { read_text_as_table(start + "0.6,0.384,-1.44,0.384,-1.44\n1,0,0,0,-0"); },
              test::refuses("cut short"));
}

TEST(Table, KernelNameStaysTextInCpp) {
  const FilterTable table{"\";\n#error \\", 1, 0, 1, {0, 1}, {1, 0}, {-1, -1}, {1, 0}, {-1, -1}};
  EXPECT_THAT(to_cpp_header(table, "f"),
              testing::HasSubstr(R"(kernel[] = "\042;\012#error \134";)"));
}

TEST(Table, RefusesDamage) {
  const std::string good =
      "# format: 1\n# kernel: hat\n# dim: 1\n# order: 0\n# support: 1\n# rows: 3\n"
      "q,w,dw_dq,phi,dphi_dq\n0,1,-1,1,-1\n0.5,0.5,-1,0.5,-1\n1,0,-1,0,-1\n";
  const std::vector<std::array<std::string, 3>> edits{
      {"format: 1", "format: 2", "format 2 is newer"},
      {"# order: 0\n", "", "'# order: ...' is missing"},
      {"dim: 1", "dim: 4", "dim must be a whole number from 1 to 3"},
      {"# dim: 1\n", "# dim: 1\n# dim: 2\n", "dim must be"},
      {"support: 1", "support: -1", "support must be a positive number"},
      {"support: 1", "support: 2", "t.csv:10: q ends at 1, but the support is 2"},
      {"1,0,-1,0,-1\n", "", "cut short"},
      {"1,0,-1,0,-1\n", "1,0,-1,0,-1.2", "cut short"},
      {"# rows: 3\nq,w,dw_dq,phi,dphi_dq\n0,1,-1,1,-1\n0.5,0.5,-1,0.5,-1\n1,0,-1,0,-1\n",
       "q,w,dw_dq,phi,dphi_dq\n0,1,-1,1,-1\n1,0,-1,0,-1", "cut short"},
      {"dim: 1", "dim: 2", "t.csv: w is not normalized: its integral in 2D is about 1.0472"},
      {",phi,", ",psi,", "t.csv:7: no column 'phi'"},
      {"\n0,1", "\n0.1,1", "t.csv:8: q must start at 0"},
      {"\n0.5", "\n0", "t.csv:9: q must rise"},
      {"0.5,0.5", "0.5,inf", "t.csv:9: 'inf' in column 'w'"}};
  for (const auto& [from, to, message] : edits) {
    const std::string text = std::string(good).replace(good.find(from), from.size(), to);
    EXPECT_THAT([&] { read_text_as_table(text); }, test::refuses(message));
  }
}

}  // namespace
}  // namespace sphi::filters
