#include "solver/case/field.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>

namespace sphi::solver {
namespace {

support::Formula compile_field(const std::string& text, const support::Constants& constants,
                               const std::string& place) {
  try {
    return {text, {"x", "y", "z", "t"}, constants};
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", place, error.what()));
  }
}

}  // namespace

Field::Field(const std::string& text, const support::Constants& constants, std::string place)
    : place_(std::move(place)),
      text_(text),
      constants_(constants),
      formula_(compile_field(text, constants, place_)) {
  if (is_constant()) constant_ = checked_value({}, 0);
}

double Field::checked_value(const Point& x, double t) const {
  const double value = formula_(std::array{x[0], x[1], x[2], t});
  if (!std::isfinite(value)) {
    throw InputError(fmt::format("{}: is not finite at x = {:g}, y = {:g}, z = {:g}, t = {:g}",
                                 place_, x[0], x[1], x[2], t));
  }
  return value;
}

}  // namespace sphi::solver
