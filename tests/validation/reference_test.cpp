#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/scratch.hpp"
#include "validation/validate.hpp"

namespace sphi::validation {
namespace {

constexpr const char* botella_file = "cavity_botella1998_re1000_u.csv";

TEST(Curve, InterpolatesAndFindsALevel) {
  const Curve curve{{0, 1, 3, 4}, {std::nan(""), 2, 6, 0}};
  EXPECT_EQ(value_at(curve, 2), 4);
  EXPECT_TRUE(std::isnan(value_at(curve, 5)));
  EXPECT_EQ(first_reaches(curve, 5), 2.5);
  EXPECT_EQ(first_reaches(curve, 1), 1);
  EXPECT_TRUE(std::isnan(first_reaches(curve, 7)));
}

TEST(Curve, SmoothedSlopeOfAParabolaIsExact) {
  Curve parabola;
  for (int x = 0; x <= 10; ++x) parabola.add(x, x * x);
  const Curve slope = smoothed_slope(parabola, 2);
  ASSERT_EQ(slope.x.size(), 7);
  for (std::size_t k = 0; k < 7; ++k) EXPECT_NEAR(slope.y[k], 2 * slope.x[k], 1e-12);
}

TEST(ReferenceData, CarriedCurvesAreOrderedAndHaveAFile) {
  for (const auto& [name, curve] : carried_curves()) {
    EXPECT_EQ(curve.x.size(), curve.y.size()) << name;
    EXPECT_TRUE(std::ranges::is_sorted(curve.x)) << name;
    // These are ours, and no published file replaces them.
    if (name == "square-converged-drag" || name == "potential-surge") continue;
    EXPECT_THAT(ReferenceData::file_of(name), testing::EndsWith(".csv"));
  }
  EXPECT_EQ(value_at(ReferenceData().find("ghia-100-u").value(), 0.5), -0.20581);
}

TEST(ReferenceData, AFileReplacesTheCarriedCurvesByItsKeyColumn) {
  const test::Scratch scratch;
  support::write_file(scratch / "dambreak_front_martin_moyce1952_n2_2.csv",
                      "# made up\na_inch,T,Z\n1.125,1,2\n1.125,2,3\n1.125,3,4\n"
                      "2.25,1,5\n2.25,2,6\n2.25,3,7\n");
  EXPECT_THAT(ReferenceData(scratch / "").find("martin-moyce-large").value().y,
              testing::ElementsAre(5, 6, 7));
}

TEST(ReferenceData, RefusesBadFoldersAndFiles) {
  const test::Scratch scratch;
  EXPECT_THAT([&] { return ReferenceData(scratch / "none"); }, test::refuses("no such folder"));
  const auto read = [&] { return ReferenceData(scratch / ""); };
  EXPECT_THAT(read, test::refuses("holds no file"));
  for (const auto& [text, cause] : {std::pair{"y,v\n0,0\n", "no column"},
                                    {"y,u\n0,zero\n", "not a finite number"},
                                    {"y,u\n", "fewer than three"},
                                    {"y,u\n0,0\n1,0\n0.5,0\n", ":4: y falls"}}) {
    support::write_file(scratch / botella_file, text);
    EXPECT_THAT(read, test::refuses(cause));
  }
}

TEST(ReferenceData, TheSquaresDragIsTheSumOfItsParts) {
  const test::Scratch scratch;
  support::write_file(scratch / "spheric6_drag_re100.csv", "t,Cd_p,Cd_v\n0,1,10\n1,2,20\n2,3,30\n");
  EXPECT_THAT(ReferenceData(scratch / "").find("square-drag").value().y,
              testing::ElementsAre(11, 22, 33));
}

TEST(ReferenceData, CurvesThatAreNotCarriedGetAPlotOfTheirOwn) {
  const test::Scratch scratch;
  support::write_file(scratch / botella_file, "y,u\n0,0\n0.5,2\n1,1\n");
  const auto pictures = [&](const ReferenceData& data) {
    Findings findings;
    Study(findings, Level::quick, scratch / "", data)
        .plot("u", {}, {{"botella-1000-u", "Botella"}, {"ghia-1000-u", "Ghia"}});
    return findings.pictures;
  };
  EXPECT_THAT(pictures(ReferenceData()), testing::ElementsAre("u.svg"));
  EXPECT_THAT(pictures(ReferenceData(scratch / "")),
              testing::ElementsAre("u.svg", "u-compared.svg"));
  using testing::HasSubstr;
  EXPECT_THAT(support::read_text(scratch / "u.csv"),
              testing::AllOf(HasSubstr("Ghia"), testing::Not(HasSubstr("Botella"))));
  EXPECT_THAT(support::read_text(scratch / "u-compared.csv"),
              testing::AllOf(HasSubstr("Ghia"), HasSubstr("Botella")));
}

int counted_runs = 0;

void counted_study(Study& study) {
  ++counted_runs;
  study.describe("Words");
  study.at_least({"sphi"}, "order", 0.1 + 0.2, 0.25);
  study.report({"sphi"}, "time", std::nan(""));
  if (const auto curve = study.reference("botella-1000-u")) {
    study.at_most({"sphi"}, "error", curve->y[1], 1);
  }
}

class KeptStudies : public testing::Test {
 protected:
  void SetUp() override { counted_runs = 0; }

  int run(const std::string& name, const std::optional<std::filesystem::path>& data = {},
          Level level = Level::full) const {
    std::ostringstream out;
    return validate({{name}, level, scratch / "v", data}, out, out,
                    {{"a", "A", counted_study}, {"b", "B", counted_study}});
  }
  std::string text(const std::string& file) const {
    return support::read_text(scratch / "v" / file);
  }

  test::Scratch scratch;
};

TEST_F(KeptStudies, ARerunGivesTheSameReportWithoutWork) {
  run("a");
  const std::string first = text("results.json") + text("report.html");
  run("a");
  EXPECT_EQ(counted_runs, 1);
  EXPECT_EQ(text("results.json") + text("report.html"), first);
}

TEST_F(KeptStudies, TheReportHoldsEveryFinishedStudyAndSkipsAreNotChecks) {
  run("b");
  run("a");
  const auto results = nlohmann::json::parse(text("results.json"));
  ASSERT_EQ(results["checks"].size(), 2);
  EXPECT_EQ(results["checks"][1]["case"], "b");
  EXPECT_EQ(results["skipped"].size(), 2);
}

TEST_F(KeptStudies, OtherDataOrAnotherVersionRunAgain) {
  run("a");
  support::write_file(scratch / botella_file, "y,u\n0,0\n0.5,2\n1,1\n");
  EXPECT_EQ(run("a", scratch / ""), 1);
  EXPECT_EQ(counted_runs, 2);
  auto stored = nlohmann::json::parse(text("a/findings.json"));
  stored["version"] = "0.0.0";
  support::write_file(scratch / "v/a/findings.json", stored.dump());
  run("a", scratch / "");
  EXPECT_EQ(counted_runs, 3);
  EXPECT_EQ(run("b"), 1);
}

TEST_F(KeptStudies, AreNeverOverwrittenByMistake) {
  run("a");
  EXPECT_THAT([&] { run("a", {}, Level::quick); }, test::refuses("full level"));
  support::write_file(scratch / "v/a/findings.json", "{");
  EXPECT_THAT([&] { run("b"); }, test::refuses("damaged"));
  EXPECT_EQ(counted_runs, 1);
}

}  // namespace
}  // namespace sphi::validation
