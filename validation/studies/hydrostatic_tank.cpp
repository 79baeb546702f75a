#include "validation/studies/studies.hpp"

namespace sphi::validation {

void study_hydrostatic_tank(Study& study) {
  study.describe(
      "Water 40 particles deep stays at rest to t = 20 √(H/g), or to 2 at the quick level. Each "
      "figure is the largest over all particles and all steps.");
  const double end = study.pick(2.0, 20.0);
  support::Plot profile{.x = {"y/H"}, .y = {"p/ρgH"}};
  support::Plot speeds{.x = {"t √(g/H)"}, .y = {"largest speed over √(gH)"}};
  study.for_each(all_schemes(), [&](const Variant& variant) {
    Flow flow = study.start("hydrostatic-tank", variant);
    const solver::Field& exact = *flow.engine().settings().exact.pressure;
    const solver::Fields& fields = flow.engine().state().particles.fields;
    support::Series speed{.label = variant.label, .color = variant.color};
    double pressure_error = 0;
    flow.advance_to(end, [&] {
      for (std::size_t i = 0; i < fields.size(); ++i) {
        pressure_error = std::max(pressure_error, std::abs(fields.p(i) - exact(fields.x(i), 0)));
      }
      speed.x.push_back(flow.time());
      speed.y.push_back(flow.value("max_speed"));
    });
    const auto limit = unless_baseline(variant, 0.01);
    study.at_most(variant, "pressure error over ρgH", pressure_error, limit);
    study.at_most(variant, "speed over √(gH)", std::ranges::max(speed.y), limit);
    speeds.series.push_back(std::move(speed));

    if (profile.series.empty()) {
      profile.series.push_back({"exact",
                                {0, 0.5, 1},
                                {exact({}, 0), exact({0, 0.5, 0}, 0), 0},
                                support::Style::line,
                                3});
    }
    support::Series dots{variant.label, {}, {}, support::Style::points, variant.color};
    for (std::size_t i = variant.color * 23; i < fields.size(); i += 69) {
      dots.x.push_back(fields.x(i)[1]);
      dots.y.push_back(fields.p(i));
    }
    profile.series.push_back(std::move(dots));
    if (variant.label == "sphi") study.plot("flow", flow.picture("sphi", {"pressure"}));
  });
  study.plot("pressure", profile);
  study.plot("speed", speeds);
}

}  // namespace sphi::validation
