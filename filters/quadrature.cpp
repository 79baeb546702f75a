#include "filters/quadrature.hpp"

#include <cmath>

namespace sphi::filters {
namespace {

/// Σ weight q^(2k) f(q) for each k. The two signs are kept apart, to give the size of the terms.
class MomentSums {
 public:
  explicit MomentSums(std::size_t count) : positive_(count, Real(0)), negative_(count, Real(0)) {}

  void add(const Real& q, Real term) {
    const Real q_squared = q * q;
    for (Real& sum : term < 0 ? negative_ : positive_) {
      sum += term;
      term *= q_squared;
    }
  }

  Real sum(std::size_t k) const { return positive_[k] + negative_[k]; }
  Real size(std::size_t k) const { return positive_[k] - negative_[k]; }

 private:
  std::vector<Real> positive_, negative_;
};

}  // namespace

// q = (from + to)/2 ± (to − from)/2 tanh(sinh t), and the trapezoidal rule in t at halving steps.
std::optional<std::vector<Real>> even_moments(const std::function<Real(const Real&)>& f,
                                              const Real& from, const Real& to, std::size_t count) {
  // Each level about doubles the digits that are right, so two levels that share two thirds of them
  // leave none wrong.
  const int digits = WorkingPrecision::digits();
  const Real tolerance = power_of_ten(-2 * digits / 3);
  const Real nearest = power_of_ten(-digits);
  constexpr int first_level = 3;
  const int last_level = static_cast<int>(std::log2(digits)) + 7;
  const Real width = to - from;

  MomentSums sums(count);
  sums.add((from + to) / 2, f((from + to) / 2) * width / 2);
  std::vector<Real> integrals(count, Real(0));
  for (int level = first_level; level <= last_level; ++level) {
    const Real step = ldexp(Real(1), -level);
    const Real growth = exp(level == first_level ? step : 2 * step);  // later levels add odd points
    for (Real exp_t = exp(step);; exp_t *= growth) {
      const Real exp_minus_t = 1 / exp_t;
      const Real to_end = 1 / (1 + exp(exp_t - exp_minus_t));  // as a fraction of the width
      if (to_end < nearest) break;
      const Real weight = width * to_end * (1 - to_end) * (exp_t + exp_minus_t);
      for (const Real& q : {from + width * to_end, to - width * to_end}) sums.add(q, weight * f(q));
    }
    bool converged = level > first_level;
    for (std::size_t k = 0; k < count; ++k) {
      const Real integral = step * sums.sum(k);
      if (abs(integral - integrals[k]) > tolerance * step * sums.size(k)) converged = false;
      integrals[k] = integral;
    }
    if (converged) return integrals;
  }
  return {};
}

}  // namespace sphi::filters
