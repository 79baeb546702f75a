#pragma once

// The value of a kernel's formula, once its branches (abs, max, if, …) have been chosen.

#include <optional>
#include <string_view>

#include "filters/kernel.hpp"
#include "support/expression.hpp"

namespace sphi::filters {

/// The exact value of unsigned decimal text such as "1.5e-3"; none if its exponent is beyond ±1000.
std::optional<Rational> parse_decimal(std::string_view text);

/// The formula as a polynomial in q with rational coefficients, if it is written as one.
std::optional<Polynomial> as_polynomial(const support::Expression& formula);

/// The formula's value, if it is a whole constant of at most nine digits.
std::optional<int> as_integer(const support::Expression& formula);

/// The formula's Taylor series. Where it is not analytic, terms come out infinite or NaN.
Series evaluate(const support::Expression& formula, const Series& q);

}  // namespace sphi::filters
