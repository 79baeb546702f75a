#include "filters/real.hpp"

#include <cstddef>

namespace sphi::filters {
namespace {

std::recursive_mutex& precision_mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

/// MPFR keeps constants such as π for each thread, and loses them when the thread ends.
struct ThreadCaches {
  ~ThreadCaches() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

}  // namespace

WorkingPrecision::WorkingPrecision(int digits)
    : lock_(precision_mutex()), previous_(Real::default_precision()) {
  thread_local const ThreadCaches freed_with_the_thread;
  Real::default_precision(static_cast<unsigned>(digits));
  // A host may have narrowed this thread's range, as to imitate double.
  mpfr_set_emin(MPFR_EMIN_DEFAULT);
  mpfr_set_emax(MPFR_EMAX_DEFAULT);
}

WorkingPrecision::~WorkingPrecision() {
  Real::default_precision(previous_);
  mpfr_set_emin(least_exponent_);
  mpfr_set_emax(greatest_exponent_);
}

int WorkingPrecision::digits() { return static_cast<int>(Real::default_precision()); }

// Boost's own conversions take their precision from the argument.
Real to_real(const Rational& x) {
  Real result;
  mpfr_set_q(result.backend().data(), x.backend().data(), MPFR_RNDN);
  return result;
}

Real to_real(const Real& x) {
  Real result;
  mpfr_set(result.backend().data(), x.backend().data(), MPFR_RNDN);
  return result;
}

Real pi() { return boost::math::constants::pi<Real>(); }

Real power_of_ten(int exponent) { return pow(Real(10), exponent); }

std::string to_decimal(const Real& x, int digits) {
  if (x == 0) return "0";
  constexpr std::size_t room_for_sign_and_exponent = 32;
  std::string text(static_cast<std::size_t>(digits) + room_for_sign_and_exponent, '\0');
  text.resize(static_cast<std::size_t>(
      mpfr_snprintf(text.data(), text.size(), "%#.*RNg", digits, x.backend().data())));
  // "#" keeps trailing zeros, and also a point that no digit follows.
  const std::size_t point = text.find_first_not_of("-0123456789");
  if (point + 1 == text.size() || text[point + 1] == 'e') {
    text.erase(point, 1);
  } else {
    text[point] = '.';  // whatever the locale
  }
  return text;
}

bool agree(const Real& coarse, const Real& fine, int digits) {
  constexpr int bits_in_1000_digits = 3322;
  return isfinite(fine) &&
         abs(coarse - fine) <= ldexp(abs(fine), -digits * bits_in_1000_digits / 1000 - 1);
}

bool is_zero(const Real& coarse, const Real& fine) {
  return fine == 0 || (isfinite(fine) && !agree(coarse, fine, 1));
}

}  // namespace sphi::filters
