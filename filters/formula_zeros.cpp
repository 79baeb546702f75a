#include "filters/formula_zeros.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include <boost/math/tools/roots.hpp>

namespace sphi::filters {
namespace {

using support::Expression;

constexpr int search_cells = 256;

/// The points are irrational, so that none is a simple zero, and just inside the ends.
Real search_point(const Rational& from, const Rational& to, int i) {
  const Real margin = pi() * power_of_ten(-20);
  return to_real(from) + to_real(to - from) * (margin + (1 - 3 * margin) * i / search_cells);
}

/// Where term m of g's series changes sign, to 50 digits.
Real bisect_term(const Expression& g, std::size_t m, const Real& a, const Real& b) {
  const auto term = [&](const Real& q) -> Real {
    return evaluate(g, Series::variable(q, m + 1))[m];
  };
  const Real width = power_of_ten(-50);
  const auto narrow = [&](const Real& low, const Real& high) { return high - low < width; };
  return boost::math::tools::bisect(term, a, b, narrow).first;
}

/// The series at end + offset, with as many more digits as may cancel so near the end.
Series expand_near(const Expression& formula, const End& end, const Real& offset,
                   std::size_t terms) {
  int exponent = 0;
  frexp(offset, &exponent);
  const int lost_digits = (static_cast<int>(terms) + end.order) * (std::max(-exponent, 0) / 3);
  Series f(0, terms);
  {
    const WorkingPrecision precision(WorkingPrecision::digits() + lost_digits);
    f = evaluate(formula, Series::variable(to_real(end.q) + to_real(offset), terms));
  }
  for (std::size_t m = 0; m < terms; ++m) f[m] = to_real(f[m]);
  return f;
}

/// Each term at two distances from the end, δ and δ²: it stays, falls to zero or has no limit.
Series limit_at(const Expression& formula, const End& end, int side, std::size_t terms) {
  const int digits = WorkingPrecision::digits();
  const Series far = expand_near(formula, end, side * power_of_ten(-digits / 2), terms);
  Series limit = expand_near(formula, end, side * power_of_ten(-digits), terms);
  for (std::size_t m = 0; m < terms; ++m) {
    if (agree(far[m], limit[m], digits / 30)) continue;
    const bool falls = 4 * abs(limit[m]) < 3 * abs(far[m]);
    limit[m] = falls ? 0.0 : std::numeric_limits<double>::quiet_NaN();
  }
  return limit;
}

}  // namespace

std::optional<Real> find_zero(const Expression& g, const Rational& from, const Rational& to) {
  const auto sample = [&](int i) { return search_point(from, to, i); };
  Series left = evaluate(g, Series::variable(sample(0), 2));
  for (int i = 1; i <= search_cells; ++i) {
    Series right = evaluate(g, Series::variable(sample(i), 2));
    if (left[0].sign() * right[0].sign() < 0) return bisect_term(g, 0, sample(i - 1), sample(i));
    if (left[0].sign() * left[1].sign() < 0 && right[0].sign() * right[1].sign() > 0) {
      const Real turn = bisect_term(g, 1, sample(i - 1), sample(i));
      const Real least = evaluate(g, Series::variable(turn, 1))[0];
      if (abs(least) < power_of_ten(-80) * (abs(left[0]) + abs(right[0]))) return turn;
      if (least.sign() != left[0].sign()) return bisect_term(g, 0, sample(i - 1), turn);
    }
    left = std::move(right);
  }
  return {};
}

std::optional<Rational> find_sharp_feature(const Expression& g, const Rational& from,
                                           const Rational& to) {
  const auto sample = [&](int i) { return search_point(from, to, i); };
  const Real cell = sample(1) - sample(0);
  Series left = evaluate(g, Series::variable(sample(0), 2));
  for (int i = 1; i <= search_cells; ++i) {
    Series right = evaluate(g, Series::variable(sample(i), 2));
    for (std::size_t m = 0; m < 2; ++m) {
      const Real change = abs(right[m] - left[m]) * (m == 0 ? Real(1) : cell);
      if (left[m].sign() * right[m].sign() >= 0 || 3 * change < 1) continue;
      const auto q = bisect_term(g, m, sample(i - 1), sample(i)).convert_to<double>();
      constexpr double at_end = 1e-14;
      if (Rational(q - at_end) > from && Rational(q + at_end) < to) return Rational(q);
    }
    left = std::move(right);
  }
  return {};
}

// By the convergents of its continued fraction.
std::optional<Rational> as_fraction(const Real& zero) {
  Rational top = 1;
  Rational bottom = 0;
  Rational previous_top = 0;
  Rational previous_bottom = 1;
  constexpr long largest = 1'000'000'000'000'000'000;
  for (Real rest = zero; rest < largest; rest = 1 / (rest - floor(rest))) {
    const Rational whole = floor(rest).convert_to<long>();
    previous_top = std::exchange(top, whole * top + previous_top);
    previous_bottom = std::exchange(bottom, whole * bottom + previous_bottom);
    if (bottom > largest) break;
    if (abs(to_real(top / bottom) - zero) < power_of_ten(-48)) return top / bottom;
  }
  return {};
}

int order_of_zero(const Expression& g, const Rational& end, const Rational& inside) {
  constexpr int highest = 64;
  const Real value = evaluate(g, Series::variable(to_real(end), 1))[0];
  const Real offset = to_real(inside - end) * power_of_ten(-10);
  const Series near = evaluate(g, Series::variable(to_real(end) + offset, 2));
  if (isfinite(value) && abs(value) > abs(near[0]) * power_of_ten(-60)) return 0;
  const Real power = abs(offset * near[1] / near[0]);
  return power < highest ? power.convert_to<int>() + 1 : highest;
}

SeriesFunction with_limits(Expression formula, End from, End to) {
  return
      [formula = std::move(formula), from = std::move(from), to = std::move(to)](const Series& q) {
        const int side = 2 * q[0] < to_real(from.q + to.q) ? 1 : -1;
        const End& end = side > 0 ? from : to;
        if (end.order == 0) return evaluate(formula, q);
        const Real offset = q[0] - to_real(end.q);
        return side * offset > 0 ? expand_near(formula, end, offset, q.size())
                                 : limit_at(formula, end, side, q.size());
      };
}

}  // namespace sphi::filters
