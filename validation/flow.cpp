#include "validation/flow.hpp"

#include <fmt/core.h>

#include <ctime>
#include <sphi/filters/make_table.hpp>

#include "solver/case/built_in.hpp"

namespace sphi::validation {

std::vector<Variant> all_schemes() {
  std::vector<Variant> schemes;
  for (const std::string name : {"sph", "sphi", "sphi-consistent"}) {
    schemes.push_back({name, {"method.scheme=" + name}, schemes.size()});
  }
  return schemes;
}

Flow::Flow(const std::string& case_name, const Overrides& overrides, double& cost)
    : Flow(solver::Case::parse(solver::built_in_cases().at(case_name), overrides, case_name),
           cost) {}

Flow::Flow(const solver::Case& source, double& cost)
    : table_(source.filter_table(filters::make_table)),
      engine_(solver::set_up(source, table_)),
      cost_(cost) {}

void Flow::advance_to(double time, const std::function<void()>& after_step) {
  while (engine_.state().time < time) {
    const std::clock_t start = std::clock();
    engine_.step(time);
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    cpu_seconds_ += seconds;
    cost_ += seconds;
    if (after_step) after_step();
  }
}

double Flow::value(const std::string& name) const {
  const auto columns = name.ends_with("_error")
                           ? std::vector{solver::errors}
                           : std::vector{solver::totals, solver::invariants, solver::energy_budget};
  for (const auto find_values : columns) {
    for (const auto& [column, value] : find_values(engine_)) {
      if (column == name) return value;
    }
  }
  throw std::out_of_range("the history has no column " + name);
}

double Flow::force(const std::string& name) {
  for (const auto& [column, value] : solver::force_values(engine_)) {
    if (column == name) return value;
  }
  throw std::out_of_range("the forces have no column " + name);
}

support::Plot Flow::picture(const std::string& title, Color color) const {
  const solver::Snapshot now = engine_.snapshot();
  const solver::Domain& domain = engine_.settings().domain;
  support::Scatter dots{.bar = {color == Color::speed ? "speed" : "pressure"}};
  for (std::size_t i = 0; i < now.id.size(); ++i) {
    const solver::Point& x = now.position[i];
    if (std::abs(x[2] - domain.box.center()[2]) > 0.75 * domain.spacing) continue;
    dots.x.push_back(x[0]);
    dots.y.push_back(x[1]);
    dots.value.push_back(color == Color::speed ? solver::norm(now.velocity[i]) : now.pressure[i]);
  }
  const solver::Point size = domain.box.size();
  const double pixels_per_length = std::min(600 / size[0], 400 / size[1]);
  dots.point_size = std::clamp(pixels_per_length * domain.spacing / 7, 0.15, 2.0);
  return {.title = fmt::format("{}, t = {:.3g}", title, time()),
          .x = {"x", false, domain.box.min[0], domain.box.max[0]},
          .y = {"y", false, domain.box.min[1], domain.box.max[1]},
          .scatter = std::move(dots),
          .equal_aspect = true};
}

}  // namespace sphi::validation
