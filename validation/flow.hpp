#pragma once

#include <functional>
#include <string>
#include <vector>

#include "solver/run/forces.hpp"
#include "solver/run/probes.hpp"
#include "solver/run/set_up.hpp"
#include "validation/pictures/scene.hpp"

namespace sphi::validation {

// Point is a std::array, so argument-dependent lookup does not find its operators.
using solver::operator+;
using solver::operator-;
using solver::operator*;

using Overrides = std::vector<std::string>;

/// A scheme with settings of its own, and its name in reports.
struct Variant {
  std::string label;
  Overrides overrides{};
  std::size_t color = 0;

  bool is_baseline() const { return label == "sph"; }
  bool is_consistent() const { return label == "sphi-consistent"; }
};

/// sph, sphi and sphi-consistent, at their defaults.
std::vector<Variant> all_schemes();

/// A built-in case in progress.
class Flow {
 public:
  /// Adds the CPU time of its steps to `cost`, which must outlive it.
  Flow(const std::string& case_name, const Overrides& overrides, double& cost);

  /// Calls after_step() after each step.
  void advance_to(double time, const std::function<void()>& after_step = {});
  void finish(const std::function<void()>& after_step = {}) {
    advance_to(engine_.settings().end_time, after_step);
  }

  const solver::Engine& engine() const { return engine_; }
  const filters::FilterTable& table() const { return table_; }
  double time() const { return engine_.state().time; }
  double cpu_seconds() const { return cpu_seconds_; }

  /// A column of history.csv, now.
  double value(const std::string& name) const;

  /// The columns of probes.csv, now; not a number where dry.
  solver::NamedValues probes() { return solver::probe_values(engine_); }
  /// A column of forces.csv, now.
  double force(const std::string& name);
  std::vector<solver::Reading> sample(const std::vector<solver::Point>& points) {
    return engine_.sample(points);
  }

  support::Plot picture(const std::string& title, const View& view = {}) const;

 private:
  Flow(const solver::Case& source, double& cost);

  filters::FilterTable table_;
  solver::Engine engine_;
  double cpu_seconds_ = 0;
  double& cost_;
};

}  // namespace sphi::validation
