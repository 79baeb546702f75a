#pragma once

#include <mutex>
#include <string>

#include <boost/multiprecision/gmp.hpp>
#include <boost/multiprecision/mpfr.hpp>

#include <sphi/error.hpp>

namespace sphi::filters {

using Real = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<0>,
                                           boost::multiprecision::et_off>;
using Rational = boost::multiprecision::number<boost::multiprecision::gmp_rational,
                                               boost::multiprecision::et_off>;

/// Sets the decimal digits of every Real made during its life. All our threads share that
/// precision, so it also makes them wait: use Real only while one is alive. A host program's
/// numbers are of another type; see cmake/Targets.cmake.
class WorkingPrecision {
 public:
  explicit WorkingPrecision(int digits);
  ~WorkingPrecision();
  WorkingPrecision(const WorkingPrecision&) = delete;
  WorkingPrecision& operator=(const WorkingPrecision&) = delete;
  WorkingPrecision(WorkingPrecision&&) = delete;
  WorkingPrecision& operator=(WorkingPrecision&&) = delete;

  static int digits();

 private:
  std::lock_guard<std::recursive_mutex> lock_;
  unsigned previous_;
  mpfr_exp_t least_exponent_ = mpfr_get_emin(), greatest_exponent_ = mpfr_get_emax();
};

/// The value at the working precision.
Real to_real(const Rational& x);
Real to_real(const Real& x);
Real pi();
Real power_of_ten(int exponent);

/// Rounded to this many significant digits.
std::string to_decimal(const Real& x, int digits);

/// Whether two evaluations of one quantity share this many significant digits.
bool agree(const Real& coarse, const Real& fine, int digits);

/// Whether two evaluations differ as the round-off of an exact zero does: it shrinks as the
/// precision rises, where any other value stays.
bool is_zero(const Real& coarse, const Real& fine);

/// Calls `compute` at rising precisions, from `digits`, until `settled(previous, latest)`.
template <class Compute, class Settled>
auto raise_precision(int digits, const Compute& compute, const Settled& settled) {
  const auto compute_at = [&](int working_digits) {
    const WorkingPrecision precision(working_digits);
    return compute();
  };
  auto coarse = compute_at(digits);
  for (int extra = 20; extra < 5000; extra *= 2) {
    auto fine = compute_at(digits + extra);
    if (settled(coarse, fine)) return fine;
    coarse = std::move(fine);
  }
  throw RunError("the digits did not settle as the precision rose");
}

}  // namespace sphi::filters
