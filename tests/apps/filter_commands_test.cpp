#include <nlohmann/json.hpp>
#include <numbers>
#include <sphi/filters/table.hpp>

#include "tests/apps/program.hpp"
#include "tests/scratch.hpp"

namespace sphi::test {
namespace {

// The cubic spline in 1D has α = 1/6, Θ_k = 2 and a variance of 1/3.
std::string cubic_moments(const std::string& format) {
  return run_sphi({"moments", "--kernel", "cubic-spline", "--dim", "1", "--order", "0", "--count",
                   "2", "--digits", "3", "--format", format})
      .out;
}

TEST(MomentsCommand, PrintsText) {
  EXPECT_EQ(cubic_moments("text"),
            "cubic-spline in 1D, order 0\nnormalization 0.167\n\n"
            "  k   J       Theta   M       M_tilde   L       L_approx\n"
            "  0   0.500   2.00    1.00    1.00      0.500   0.500\n"
            "  1   0.167   2.00   -0.333  -0.667    -0.167   0.167\n");
}

TEST(MomentsCommand, PrintsCsv) {
  EXPECT_EQ(cubic_moments("csv"),
            "k,J,Theta,M,M_tilde,L,L_approx,normalization\n"
            "0,0.500,2.00,1.00,1.00,0.500,0.500,0.167\n"
            "1,0.167,2.00,-0.333,-0.667,-0.167,0.167,0.167\n");
}

TEST(MomentsCommand, PrintsJson) {
  EXPECT_EQ(nlohmann::json::parse(cubic_moments("json")), nlohmann::json::parse(R"({
    "kernel": "cubic-spline", "dim": 1, "order": 0, "normalization": "0.167",
    "J": ["0.500", "0.167"], "Theta": ["2.00", "2.00"], "M": ["1.00", "-0.333"],
    "M_tilde": ["1.00", "-0.667"], "L": ["0.500", "-0.167"], "L_approx": ["0.500", "0.167"]})"));
}

TEST(TableCommand, WritesAFileThatReadsBack) {
  const Scratch scratch;
  const auto file = scratch / "filter.csv";
  const ProcessResult result =
      run_sphi({"table", "--kernel", "wendland-c4", "--dim", "3", "--order", "1", "-o", file});
  ASSERT_EQ(result.status, 0) << result;
  const filters::FilterTable table = filters::read_table(file);
  EXPECT_EQ(table.kernel, "wendland-c4");
  EXPECT_EQ(table.dim, 3);
  EXPECT_EQ(table.order, 1);
  EXPECT_DOUBLE_EQ(table.w[0], 495 / (256 * std::numbers::pi));
  EXPECT_EQ(run_sphi({"table", "--kernel", "wendland-c4", "--dim", "3"}).out,
            support::read_text(file));
}

TEST(TableCommand, KeepsTheOldFileWhenItRefuses) {
  const Scratch scratch;
  const auto file = scratch.write("filter.csv", "old\n");
  EXPECT_THAT(run_sphi({"table", "--order", "3", "-o", file}), is_refused("too rough"));
  EXPECT_EQ(support::read_text(file), "old\n");
}

TEST(KernelsCommand, ListsEachFamily) {
  const std::string listing = run_sphi({"kernels"}).out;
  for (const char* name : {"rational:P", "gaussian", "wendland-c6", "quintic-spline"}) {
    EXPECT_THAT(listing, testing::HasSubstr(name));
  }
}

}  // namespace
}  // namespace sphi::test
