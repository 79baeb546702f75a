#include <sphi/filters/table.hpp>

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
