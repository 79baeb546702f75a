#pragma once

// Where a part of a formula vanishes, and how a formula behaves there.

#include <optional>

#include "filters/formula_value.hpp"

namespace sphi::filters {

/// The working precision that the searches below need.
inline constexpr int search_digits = 150;

/// The first zero of g strictly between the ends, where g changes sign or touches zero.
std::optional<Real> find_zero(const support::Expression& g, const Rational& from,
                              const Rational& to);

/// A fraction beside the first place between the ends where g crosses zero or turns within less
/// than a hundredth of the interval. exp(g) or tanh(g) has a spike or a step there, which
/// quadrature can miss unless it lies at an end.
std::optional<Rational> find_sharp_feature(const support::Expression& g, const Rational& from,
                                           const Rational& to);

/// The fraction that a zero from find_zero stands for, if it has a denominator below 10^18.
std::optional<Rational> as_fraction(const Real& zero);

/// The power of the distance with which g vanishes at `end`, on the side of `inside`, rounded up.
/// It is 0 where g does not vanish.
int order_of_zero(const support::Expression& g, const Rational& end, const Rational& inside);

/// An end of a piece. Next to it the formula may cancel as many digits as distance^order has; with
/// order 0 it is analytic there.
struct End {
  Rational q;
  int order = 0;
};

/// The formula between two ends, with its one-sided limits at an end that is not analytic.
SeriesFunction with_limits(support::Expression formula, End from, End to);

}  // namespace sphi::filters
