#include "solver/base/profile.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace sphi::solver {
namespace {

/// The coefficients of 1, t, t², … that interpolate f(t) at the Chebyshev points of [−1, 1].
std::vector<double> chebyshev_interpolant(const std::function<double(double)>& f,
                                          std::size_t terms) {
  const auto angle = [&](std::size_t node) {
    return std::numbers::pi_v<long double> * (node + 0.5L) / terms;
  };
  std::vector<long double> values(terms);
  for (std::size_t node = 0; node < terms; ++node) {
    values[node] = f(static_cast<double>(std::cos(angle(node))));
  }
  std::vector<long double> sum(terms);
  std::vector<long double> previous(terms + 1);
  std::vector<long double> current(terms + 1);  // T_k
  current[0] = 1;
  for (std::size_t k = 0; k < terms; ++k) {
    const long double twice = k == 0 ? 1 : 2;
    long double weight = 0;
    for (std::size_t node = 0; node < terms; ++node) {
      weight += twice / terms * values[node] * std::cos(k * angle(node));
    }
    for (std::size_t n = 0; n <= k; ++n) sum[n] += weight * current[n];
    // T_k+1 = 2 t T_k − T_k−1
    for (std::size_t n = 0; n <= k + 1; ++n) {
      previous[n] = (n > 0 ? twice * current[n - 1] : 0) - previous[n];
    }
    std::swap(previous, current);
  }
  return {sum.begin(), sum.end()};
}

Profile fit_pieces(const std::function<double(double)>& f, double support, std::size_t pieces,
                   std::size_t terms) {
  Profile profile{support, pieces, {}};
  const double width = support / static_cast<double>(pieces);
  for (std::size_t piece = 0; piece < pieces; ++piece) {
    const double middle = (static_cast<double>(piece) + 0.5) * width;
    const auto part =
        chebyshev_interpolant([&](double t) { return f(middle + t * width / 2); }, terms);
    profile.coefficients.insert(profile.coefficients.end(), part.begin(), part.end());
  }
  return profile;
}

Profile cheapest_fit(const std::function<double(double)>& f, double support) {
  constexpr std::size_t samples = 3001;
  const auto sample = [&](std::size_t k) { return support * static_cast<double>(k) / samples; };
  std::vector<double> exact(samples);
  double peak = 0;
  for (std::size_t k = 0; k < samples; ++k) {
    exact[k] = f(sample(k));
    peak = std::max(peak, std::abs(exact[k]));
  }
  const auto matches = [&](const Profile& profile) {
    for (std::size_t k = 0; k < samples; ++k) {
      if (std::abs(profile(sample(k)) - exact[k]) > 5e-12 * peak) return false;
    }
    return true;
  };

  constexpr std::size_t most_terms = 28;
  for (std::size_t terms = 2; terms <= most_terms; ++terms) {
    Profile profile = fit_pieces(f, support, 1, terms);
    if (matches(profile)) return profile;
  }
  // Pieces end on the multiples of 1/2, where splines have their knots. A table too coarse or too
  // noisy for the tolerance ends with the finest pieces.
  constexpr std::size_t most_pieces = 2048;
  for (auto pieces = 2 * static_cast<std::size_t>(std::ceil(2 * support));; pieces *= 2) {
    Profile profile = fit_pieces(f, support, pieces, Profile::piece_terms);
    if (pieces >= most_pieces || matches(profile)) return profile;
  }
}

}  // namespace

Profile Profile::fit(const std::function<double(double)>& f, double support, double h,
                     double scale) {
  Profile profile = cheapest_fit(f, support);
  profile.radius *= h;
  for (double& coefficient : profile.coefficients) coefficient *= scale;
  return profile;
}

double Profile::operator()(double r) const {
  if (r >= radius) return 0;
  const double place = r / radius * static_cast<double>(pieces);
  const std::size_t piece = std::min(static_cast<std::size_t>(place), pieces - 1);
  const double t = 2 * (place - static_cast<double>(piece)) - 1;
  const std::size_t terms = coefficients.size() / pieces;
  double value = 0;
  for (std::size_t n = terms; n-- > 0;) value = value * t + coefficients[piece * terms + n];
  return value;
}

double Profile::moment(int dim, int power) const {
  constexpr int rings = 256;
  constexpr std::array unit_sphere{2.0, 2 * std::numbers::pi, 4 * std::numbers::pi};
  double sum = 0;
  for (int k = 0; k < rings; ++k) {
    const double r = radius * (k + 0.5) / rings;
    sum += (*this)(r)*std::pow(r, dim - 1 + power);
  }
  return unit_sphere[dim - 1] * sum * radius / rings;
}

}  // namespace sphi::solver
