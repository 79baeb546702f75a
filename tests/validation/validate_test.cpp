#include "validation/validate.hpp"

#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/scratch.hpp"

namespace sphi::validation {
namespace {

void mixed_study(Study& study) {
  study.for_each({{"good"}, {"bad"}, {"broken"}}, [&](const Variant& variant) {
    if (variant.label == "broken") throw RunError("diverged");
    study.at_most(variant, "error", variant.label == "good" ? 1 : std::nan(""), 2);
    study.at_least(variant, "order", 3, variant.label == "good" ? 2 : 4);
  });
}

TEST(Validate, FailsOnALimitANanAndADivergedRun) {
  const test::Scratch scratch;
  std::ostringstream out;
  EXPECT_EQ(
      validate({.names = {}, .folder = scratch / "v"}, out, out, {{"mixed", "", mixed_study}}), 3);
  const auto results = nlohmann::json::parse(support::read_text(scratch / "v/results.json"));
  ASSERT_EQ(results["checks"].size(), 5);
  for (const auto& check : results["checks"]) {
    EXPECT_EQ(check["case"], "mixed");
    EXPECT_EQ(check["passed"], check["scheme"] == "good");
  }
  EXPECT_THAT(support::read_text(scratch / "v/report.html"), testing::HasSubstr("diverged"));
}

TEST(Validate, RefusesAnUnknownStudy) {
  std::ostringstream out;
  EXPECT_THAT([&] { validate({.names = {"sound-wav"}, .folder = "unused"}, out, out); },
              test::refuses("sound-wave"));
}

TEST(Validate, FitsTheOrderOfAPowerLaw) {
  EXPECT_NEAR(fitted_order({10, 20, 50}, {7e-3, 7.0 / 8000, 7.0 / 125000}), 3, 1e-12);
}

}  // namespace
}  // namespace sphi::validation
