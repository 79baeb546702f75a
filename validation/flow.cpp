#include "validation/flow.hpp"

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

support::Plot Flow::picture(const std::string& title, const View& view) const {
  const solver::Domain& domain = engine_.settings().domain;
  Scene scene{domain.dim, domain.spacing, engine_.snapshot()};
  const solver::Bodies& bodies = engine_.bodies();
  for (std::size_t k = 0; k < bodies.first_stand_in(); ++k)
    scene.add_dummy(domain.wrap(bodies.dummies()[k].x), bodies.dummies()[k].depth());
  return draw(scene, view, title);
}

}  // namespace sphi::validation
