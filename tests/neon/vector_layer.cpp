// vector_layer LANES: checks each part of the vector code that depends on the instruction set
// against plain arithmetic. It needs no library, so that a bare cross-compiler builds it.
#include <iostream>
#include <numeric>
#include <random>
#include <string>

#include "solver/pairs/polynomial_fit.hpp"
#include "solver/pairs/search.hpp"

SPHI_BEGIN_VECTOR_CODE

/// first, first + 1, … in the lanes.
Real counting_from(double first) {
  std::array<double, lanes> values;
  std::iota(values.begin(), values.end(), first);
  return from_array(values);
}

template <class Expected>
bool lanes_are(Real a, Expected expected) {
  const auto values = to_array(a);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    if (!(std::abs(values[lane] - expected(static_cast<double>(lane))) < 1e-12)) return false;
  }
  return true;
}

bool computes() {
  const Real x = counting_from(-0.7);
  const Real y = select(x > 0.0, sqrt(abs(x)), floor(x)) / max(-x, 0.5) + min(x * x, 0.2);
  return any(x < 0.0) && !any(x < -1.0) && lanes_are(y, [](double lane) {
           const double a = lane - 0.7;
           return (a > 0 ? std::sqrt(a) : std::floor(a)) / std::max(-a, 0.5) + std::min(a * a, 0.2);
         });
}

bool gathers() {
  std::array<double, 80> table;
  std::iota(table.begin(), table.end(), 0);
  const auto values = gather<5>(table.data(), 8, to_indices(7.0 - 3.0 * counting_from(0)).data());
  for (int c = 0; c < 5; ++c) {
    if (!lanes_are(values[c], [&](double lane) { return 8 * (7 - 3 * lane) + c; })) return false;
  }
  return true;
}

/// f = (lane + 1) + 2x − 3xy
bool fits_a_quadratic() {
  const auto sample = [](std::size_t n) {
    const double x = std::cos(static_cast<double>(n * n));
    const double y = std::sin(static_cast<double>(3 * n));
    return Sample<2, 1>{{x, y}, 1.0, {counting_from(1) + (2 * x - 3 * x * y)}};
  };
  const std::array<double, 6> pivots{1, 1, 1, 1, 1, 1};
  const PolynomialFit<2, 2, 1> fit(21, sample, pivots.data(), 1e-6);
  return lanes_are(fit.value()[0], [](double lane) { return lane + 1; }) &&
         lanes_are(fit.derivative(0)[0], [](double) { return 2; }) &&
         lanes_are(fit.derivative(0, 1)[0], [](double) { return -3; });
}

/// For a field that is no polynomial, the residual is orthogonal to each monomial of the fit's
/// degree. If the samples lie in the plane z = x, that degree is 0.
template <int D, int Degree>
bool fits_by_least_squares(std::size_t count, bool is_flat = false) {
  using Fit = PolynomialFit<D, Degree, 2>;
  std::mt19937 random(2);
  std::uniform_real_distribution<double> unit(-1, 1);
  std::vector<Sample<D, 2>> samples(count);
  for (auto& [xi, weight, values] : samples) {
    for (int a = 0; a < D; ++a) xi[a] = unit(random) + 0.01 * counting_from(0);
    if (is_flat) xi[D - 1] = xi[0];
    weight = (1.5 + unit(random)) / static_cast<double>(count);
    values = {unit(random), abs(xi[0])};
  }
  const std::vector<double> pivots(Fit::terms, 1.0);
  const Fit fit(
      count, [&](std::size_t n) { return samples[n]; }, pivots.data(), 1e-9);

  const int degree = is_flat ? 0 : Degree;
  std::vector<Vec<2>> overlaps(monomial_count(D, degree));
  Vec<2> squares{};
  for (const auto& [xi, weight, values] : samples) {
    std::vector<Real> monomials;
    Vec<2> P{};
    for (const Exponents& e : monomial_exponents<D, Degree>()) {
      Real m = 1.0;
      for (int a = 0; a < D; ++a) {
        for (int power = 0; power < e[a]; ++power) m *= xi[a];
      }
      P += m * fit.coefficient(monomials.size());
      monomials.push_back(m);
    }
    for (std::size_t k = 0; k < overlaps.size(); ++k)
      overlaps[k] += (weight * monomials[k]) * (values - P);
    squares += weight * Vec<2>{P[0] * P[0], P[1] * P[1]};
  }
  overlaps.push_back(squares - fit.explained_squares());
  const auto is_zero = [](const Vec<2>& v) { return lanes_are(norm(v), [](double) { return 0; }); };
  return lanes_are(fit.degree(), [&](double) { return degree; }) &&
         std::ranges::all_of(overlaps, is_zero);
}

/// Odd and even numbers of terms, and more samples than one run of the sums takes.
bool fits_by_least_squares() {
  return fits_by_least_squares<1, 6>(49) && fits_by_least_squares<2, 4>(101) &&
         fits_by_least_squares<3, 4>(150) && fits_by_least_squares<3, 4>(150, true);
}

bool finds_neighbors() {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit;
  std::vector<Point> points(500);
  for (Point& x : points) x = {unit(random), unit(random), unit(random)};
  constexpr double radius = 0.3;
  CellGrid grid;
  grid.build(points, radius);
  NeighborList list;
  find_neighbors(grid, 3, Centers::at(points, grid), list);
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::vector<int> listed(points.size());
    list.for_each(i, [&](std::uint32_t slot) {
      if (slot < grid.size()) ++listed[grid.order()[slot]];
    });
    for (std::size_t j = 0; j < points.size(); ++j) {
      const double r = std::hypot(points[i][0] - points[j][0], points[i][1] - points[j][1],
                                  points[i][2] - points[j][2]);
      if (std::abs(r - radius) > 1e-5 && listed[j] != (r < radius ? 1 : 0)) return false;
    }
  }
  return true;
}

SPHI_END_VECTOR_CODE

int main(int argc, char** argv) {
  namespace code = sphi::solver::SPHI_ISA;
  int failures = 0;
  for (const auto& [name, holds] :
       {std::pair{"lanes", argc == 2 && argv[1] == std::to_string(code::lanes)},
        {"arithmetic", code::computes()},
        {"gather", code::gathers()},
        {"fit", code::fits_a_quadratic()},
        {"least squares", code::fits_by_least_squares()},
        {"search", code::finds_neighbors()}}) {
    std::cout << name << (holds ? " passed\n" : " FAILED\n");
    failures += holds ? 0 : 1;
  }
  return failures;
}
