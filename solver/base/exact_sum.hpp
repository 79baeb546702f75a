#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace sphi::solver {

/// A sum of doubles that rounds only when it is read, and so does not depend on their order. It is
/// a fixed-point number that spans every exponent, in digits of 32 bits with room for their
/// carries.
class ExactSum {
 public:
  void add(double term) {
    if (!std::isfinite(term)) {
      not_finite_ += term;
      return;
    }
    // |term| = mantissa · 2^(exponent − bias)
    const auto bits = std::bit_cast<std::uint64_t>(term);
    const std::uint64_t stored = (bits >> 52U) & 0x7ffU;
    const std::uint64_t leading_one = std::uint64_t{1} << 52U;
    const std::uint64_t mantissa = (bits & (leading_one - 1)) + (stored > 0 ? leading_one : 0);
    const std::uint64_t exponent = std::max<std::uint64_t>(stored, 1);
    // One product of 64 bits, and no branch on a sign that may be random.
    const std::int64_t sign = 1 - 2 * static_cast<std::int64_t>(bits >> 63U);
    const std::int64_t scale = sign * (std::int64_t{1} << (exponent % digit_bits));
    digits_[exponent / digit_bits] += Digit{static_cast<std::int64_t>(mantissa)} * scale;
  }

  void merge(const ExactSum& other) {
    for (std::size_t k = 0; k < digits_.size(); ++k) digits_[k] += other.digits_[k];
    not_finite_ += other.not_finite_;
  }

  /// Within one unit of the last place.
  double value() const {
    constexpr Digit base = Digit{1} << digit_bits;
    long double total = not_finite_;
    Digit carry = 0;
    for (std::size_t k = 0; k < digits_.size(); ++k) {
      // Digits within ± base/2 cannot cancel each other.
      const Digit whole = digits_[k] + carry;
      carry = (whole + base / 2) >> digit_bits;
      const auto digit = static_cast<long double>(static_cast<std::int64_t>(whole - carry * base));
      if (digit != 0) total += std::ldexp(digit, static_cast<int>(k * digit_bits) - bias);
    }
    return static_cast<double>(total);
  }

 private:
  using Digit = __int128_t;
  static constexpr unsigned digit_bits = 32;
  static constexpr int bias = 1075;

  std::array<Digit, 68> digits_{};
  double not_finite_ = 0;
};

}  // namespace sphi::solver
