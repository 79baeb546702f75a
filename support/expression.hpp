#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sphi::support {

inline constexpr std::size_t max_formula_length = 65536;  ///< characters
inline constexpr std::size_t max_formula_depth = 400;     ///< brackets, and levels of the tree

// clang-format off
enum class Operation {
  number, name, pi,
  // One argument
  negate, exp, log, sqrt, sin, cos, tan, sinh, cosh, tanh, asin, acos, atan, erf, abs, sign, floor,
  // Two arguments. mod(a, b) = a − b floor(a/b), and comparisons give 0 or 1.
  add, subtract, multiply, divide, power, atan2, min, max, mod,
  less, less_equal, greater, greater_equal,
  // if(c, a, b): a where c ≠ 0, else b
  select
};
// clang-format on

/// A node of a formula's syntax tree. It holds no rounded value, so any number type can walk it.
struct Expression {
  Operation operation = Operation::number;
  std::string text;        ///< as written: unsigned decimal digits ("1.5e-3"), a name, an operator
  std::size_t column = 0;  ///< where `text` starts in the formula, from 1
  std::size_t index = 0;   ///< for a name: its place in `names`
  std::vector<Expression> arguments;
};

/// Parses a formula in the given names. Throws InputError with the column and the cause.
Expression parse_expression(std::string_view text, const std::vector<std::string>& names);

/// Throws the InputError for a fault at this column of a formula.
[[noreturn]] void formula_error(std::string_view text, std::size_t column, std::string_view cause);

/// Whether a formula can refer to `word`: letters, digits and _, and neither pi nor a function.
bool is_free_name(std::string_view word);

}  // namespace sphi::support
