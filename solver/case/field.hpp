#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solver/base/geometry.hpp"
#include "support/formula.hpp"

namespace sphi::solver {

/// A number or a formula in x, y, z, t from a case file.
class Field {
 public:
  /// Zero everywhere.
  Field() : Field("0", {}, "") {}
  /// `place` is the file, line and key, for messages. Throws InputError.
  Field(const std::string& text, const support::Constants& constants, std::string place);

  bool is_constant() const { return !varies_in_space() && !formula_.uses(3); }
  bool is_zero() const { return constant_ == 0.0; }
  bool varies_in_space() const { return formula_.uses(0) || formula_.uses(1) || formula_.uses(2); }
  const std::string& place() const { return place_; }
  const std::string& text() const { return text_; }
  const support::Constants& constants() const { return constants_; }

  /// The values at points given as x, y, z, t one after another, finite or not.
  void evaluate(std::span<const double> points, std::span<double> values) const {
    formula_.evaluate(points, values);
  }

  /// The value at one point. Throws InputError if it is not finite.
  double operator()(const Point& x, double t) const {
    return constant_ ? *constant_ : checked_value(x, t);
  }

 private:
  double checked_value(const Point& x, double t) const;

  std::string place_, text_;
  support::Constants constants_;
  support::Formula formula_;
  std::optional<double> constant_;
};

struct VectorField {
  std::array<Field, 3> component;

  Point operator()(const Point& x, double t) const {
    return {component[0](x, t), component[1](x, t), component[2](x, t)};
  }
  bool is_zero() const { return std::ranges::all_of(component, &Field::is_zero); }
};

}  // namespace sphi::solver
