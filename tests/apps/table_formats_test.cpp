#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>
#include <sphi/filters/table.hpp>
#include <sstream>

#include "support/plot.hpp"
#include "tests/apps/program.hpp"
#include "tests/scratch.hpp"

namespace sphi::test {
namespace {

TEST(TableFormats, JsonHoldsTheSameDoubles) {
  const Scratch scratch;
  for (const char* name : {"t.csv", "t.json"}) {
    ASSERT_EQ(run_sphi({"table", "-o", scratch / name}).status, 0);
  }
  const auto json = nlohmann::json::parse(support::read_text(scratch / "t.json"));
  EXPECT_EQ(json["kernel"], "wendland-c6");
  EXPECT_EQ(json["dphi_dq"].get<std::vector<double>>(),
            filters::read_table(scratch / "t.csv").dphi_dq);
}

// In 2D, w = 7 u^6/(4π) with u = 1 − q²/4, and φ_1 = w − ∇²w/4.
TEST(TableFormats, HeaderCompilesAndEvaluates) {
  const Scratch scratch;
  ASSERT_EQ(run_sphi({"table", "--kernel", "(1 -\nq^2/4)^6", "-o", scratch / "t.hpp"}).status, 0);
  const auto source = scratch.write("main.cpp", R"(#include "t.hpp"
    #include <cstdio>
    int main() {
      const auto v = sphi_filter::evaluate(0.35, 0.5);
      std::printf("%.17g %.17g %.17g %g %s", v.w, v.dw_dr, v.phi, sphi_filter::evaluate(3).w,
                  sphi_filter::kernel);
    })");
  const ProcessResult compiled = run_process({SPHI_CXX_COMPILER, "-std=c++17", "-Wall", "-Wextra",
                                              "-Werror", source, "-o", scratch / "main"});
  ASSERT_EQ(compiled.status, 0) << compiled;
  std::istringstream out(run_process({scratch / "main"}).out);
  const auto next = [&] {
    double value = NAN;
    out >> value;
    return value;
  };
  const double q = 0.7;
  const double u = 1 - q * q / 4;
  const double scale = 7 / std::numbers::pi;  // α/h²
  EXPECT_NEAR(next(), scale * std::pow(u, 6), 1e-12);
  EXPECT_NEAR(next(), scale * -3 * q * std::pow(u, 5) / 0.5, 1e-8);
  EXPECT_NEAR(next(), scale * std::pow(u, 4) * (u * u + 1.5 * u - 1.875 * q * q), 1e-11);
  EXPECT_THAT(out.str(), testing::EndsWith(" 0 (1 -\nq^2/4)^6"));
  EXPECT_THAT(run_sphi({"table", "--format", "hpp", "--namespace", "a b"}),
              is_refused("identifier"));
}

TEST(TableFormats, PlotsOrSaysWhatToInstall) {
  const Scratch scratch;
  EXPECT_THAT(run_sphi({"table", "--plot", scratch / "t.gif"}), is_refused(".svg"));
  const ProcessResult without = run_process({"env", "PATH=" + (scratch / "empty").string(),
                                             SPHI_PROGRAM, "table", "--plot", scratch / "t.svg"});
  EXPECT_EQ(without.status, 0);
  EXPECT_THAT(without.out, testing::StartsWith("# format"));
  EXPECT_THAT(without.err, testing::HasSubstr("install gnuplot"));
  if (!support::can_plot()) GTEST_SKIP() << support::gnuplot_advice;
  ASSERT_EQ(run_sphi({"table", "--plot", scratch / "t.svg"}).status, 0);
  EXPECT_THAT(support::read_text(scratch / "t.svg"), testing::HasSubstr("wendland-c6 in 2D"));
}

}  // namespace
}  // namespace sphi::test
