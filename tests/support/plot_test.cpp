#include "support/plot.hpp"

#include <cmath>

#include "support/process.hpp"
#include "tests/scratch.hpp"

namespace sphi::support {
namespace {

Plot convergence_plot() {
  return {.title = "Error of φ_1",
          .x = {.label = "particles across", .log = true},
          .y = {.label = "L2 error", .log = true},
          .series = {{"sph", {20, 40, 80}, {1e-2, 3e-3, 1e-3}, Style::line_and_points},
                     {"sphi", {20, 40, 80}, {6e-4, 8e-5, 6e-6}, Style::points},
                     {"order 4", {20, 80}, {1e-3, 4e-6}, Style::dashed}}};
}

TEST(Plot, WritesTheFormatOfTheExtension) {
  const test::Scratch scratch;
  for (const auto& [name, signature] :
       {std::pair{"it's.svg", "<?xml"}, {"a.PNG", "\x89PNG"}, {"a.pdf", "%PDF"}}) {
    save_plot(convergence_plot(), scratch / name);
    EXPECT_TRUE(read_bytes(scratch / name).starts_with(signature)) << name;
  }
  EXPECT_THAT([] { check_plot_path("a.jpg"); }, test::refuses(".svg, .png or .pdf"));
}

TEST(Plot, DrawsTextAsWritten) {
  const std::string text = R"(q^2_1 {a} "b" 'c' `d` @e $1 %g \n;#7 φ)";
  Plot plot{.title = "T" + text, .x = {"X" + text}, .y = {"a<b & c"}};
  plot.series = {{"S" + text, {0, 1}, {0, 1}}, {"x<y & z", {0, 1}, {1, 0}}};
  plot.scatter = {.x = {0, 1}, .y = {0, 1}, .value = {1, 2}, .bar = {"B" + text}};
  const std::string svg = to_svg(plot);
  for (const char* place : {">T", ">X", ">S", ">B"})
    EXPECT_THAT(svg, testing::HasSubstr(place + text + "<"));
  EXPECT_THAT(svg, testing::HasSubstr("a&lt;b &amp; c"));
  EXPECT_THAT(svg, testing::Not(testing::HasSubstr("x<y")));
}

TEST(Plot, DrawsConstantMissingAndNoData) {
  for (const bool log : {false, true}) {
    for (const auto& y :
         {std::vector{0.0, 0.0}, {2.0, 2.0}, {-1.0, 1.0}, {HUGE_VAL, std::nan("")}}) {
      const Plot plot{.y = {.log = log}, .series = {{"a", {0, 1}, y}}};
      EXPECT_THAT(to_svg(plot), testing::HasSubstr("</svg>"));
    }
  }
}

TEST(Plot, LabelsAxesWithTheDigitsThatTheyNeed) {
  const auto svg_of = [](double least, double most) {
    return to_svg({.scatter = Scatter{.x = {2, 9}, .y = {2, 9}, .value = {least, most}}});
  };
  EXPECT_THAT(svg_of(5e-5, 0.97), testing::HasSubstr(">0.8<"));
  EXPECT_THAT(svg_of(1, 1 + 1e-6), testing::HasSubstr(">1.0000004<"));
  EXPECT_THAT(to_svg({.y = {.min = 5e-5}, .series = {{"a", {2, 9}, {0.001, 0.015}}}}),
              testing::HasSubstr(">0.01<"));
}

TEST(Plot, LeavesRoomBetweenTheLabelsOfAShortAxis) {
  for (const bool flat : {true, false}) {
    Series diagonal{"", {10, 14}, {0, 0.9}, Style::line};
    if (!flat) std::swap(diagonal.x, diagonal.y);
    Plot plot{.series = {diagonal}};
    plot.equal_aspect = true;
    const std::string svg = to_svg(plot);
    EXPECT_THAT(svg, testing::HasSubstr(">0<")) << flat;
    EXPECT_THAT(svg, testing::Not(testing::HasSubstr(">0.3<"))) << flat;
  }
}

TEST(Plot, LeavesRoomBetweenTheLabelsOfAShortColourBar) {
  Plot plot;
  plot.equal_aspect = true;
  Scatter& scatter = plot.scatter.emplace();
  scatter.x = {10, 14};
  scatter.y = {0, 0.9};
  scatter.value = {0, 900};
  scatter.radius = 0.01;
  const std::string svg = to_svg(plot);
  EXPECT_THAT(svg, testing::HasSubstr(">200<"));
  EXPECT_THAT(svg, testing::Not(testing::HasSubstr(">300<")));
}

TEST(PlotDeathTest, SaysWhatToInstall) {
  const auto plot_without_gnuplot = [] {
    ::setenv("PATH", "/nonexistent", 1);
    try {
      to_svg({});
    } catch (const RunError& error) {
      std::fputs(error.what(), stderr);
    }
    std::_Exit(can_plot() ? 1 : 0);
  };
  EXPECT_EXIT(plot_without_gnuplot(), testing::ExitedWithCode(0), "install gnuplot-nox");
}

TEST(Process, PassesArgumentsAndStreamsUnchanged) {
  EXPECT_EQ(run_process({"echo", "$HOME; *"}).out, "$HOME; *\n");
  const std::string input(300000, 'x');
  EXPECT_EQ(run_process({"cat"}, input).out, input);
  const auto failed = run_process({"cat", "/nonexistent"});
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.err, testing::HasSubstr("/nonexistent"));
  EXPECT_THROW(run_process({"/nonexistent"}), RunError);
}

}  // namespace
}  // namespace sphi::support
