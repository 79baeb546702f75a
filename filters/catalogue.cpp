// The built-in kernels.

#include <algorithm>
#include <array>
#include <charconv>

#include <fmt/format.h>

#include "filters/catalogue.hpp"
#include "filters/closed_forms.hpp"
#include "filters/formula_kernel.hpp"
#include "filters/kernel.hpp"

namespace sphi::filters {
namespace {

using Pieces = std::vector<Piece>;

/// (1 − r)^power Σ_m factor[m] r^m / factor[0], with r = q/2 (Wendland 1995).
Pieces wendland(int power, const std::vector<int>& factor) {
  std::vector<Rational> in_q;
  in_q.reserve(factor.size());
  for (const int coefficient : factor) in_q.emplace_back(coefficient, factor[0] << in_q.size());
  return {{0, 2, pow(Polynomial{1, Rational(-1, 2)}, power) * Polynomial(std::move(in_q))}};
}

/// The B-spline Σ_j (−1)^j C(degree + 1, j) ((degree + 1)/2 − j − q)₊^degree.
Pieces b_spline(int degree) {
  Pieces pieces;
  Polynomial sum;
  int weight = 1;
  for (int j = 0; 2 * j < degree + 1; ++j) {
    const Rational knot(degree + 1 - 2 * j, 2);
    sum += Polynomial{weight} * pow(Polynomial{knot, -1}, degree);
    pieces.insert(pieces.begin(), {knot > 1 ? knot - 1 : 0, knot, sum});
    weight = -weight * (degree + 1 - j) / (j + 1);
  }
  return pieces;
}

Pieces rational_polynomial() {
  const Polynomial factor{2048, 0, -3072, 0, 2816, 0, -1984, 0, 1184, 0, -628, 0, 305};
  return {{0, 2, pow(Polynomial{1, 0, Rational(-1, 4)}, 8) * factor}};
}

/// Tables stop at q = 6, where exp(−q²) has fallen to a double's round-off.
Pieces gaussian() {
  return {{0, 6, SeriesFunction([](const Series& q) { return exp(-1 * (q * q)); })}};
}

Kernel rational(std::string_view name, std::string_view exponent, int dim) {
  constexpr unsigned highest = 1000;
  unsigned p = 0;
  const char* last = exponent.data() + exponent.size();
  if (std::from_chars(exponent.data(), last, p).ptr != last || p < 1 || p > highest) {
    throw InputError(fmt::format(
        "P of rational:P must be a whole number from 1 to {}, as in rational:9, not '{}'", highest,
        exponent));
  }
  Pieces pieces{{0, 2, SeriesFunction([p](const Series& q) {
                   const Series q2 = q * q;
                   return pow((4 + -1 * q2) / (4 + q2), p);
                 })}};
  return {std::string(name),
          dim,
          std::move(pieces),
          false,
          std::bind_front(rational_integrals, p),
          std::bind_front(rational_laplacians, p)};
}

struct BuiltIn {
  std::string_view name, support, table_orders, formula;
  Pieces (*pieces)(int dim);
};

constexpr std::array<BuiltIn, 8> built_ins{{
    {"rational-polynomial", "2", "0-3",
     "(1-q^2/4)^8 (2048 - 3072q^2 + 2816q^4 - 1984q^6 + 1184q^8 - 628q^10 + 305q^12)",
     [](int) { return rational_polynomial(); }},
    {"gaussian", "infinite", "any", "exp(-q^2); tables stop at q = 6 by default",
     [](int) { return gaussian(); }},
    {"wendland-c2", "2", "0", "(1-r)^4 (1 + 4r), r = q/2; in 1D (1-r)^3 (1 + 3r)",
     [](int dim) {
       return dim == 1 ? wendland(3, {1, 3}) : wendland(4, {1, 4});
     }},
    {"wendland-c4", "2", "0-1", "(1-r)^6 (1 + 6r + 35r^2/3); in 1D (1-r)^5 (1 + 5r + 8r^2)",
     [](int dim) {
       return dim == 1 ? wendland(5, {1, 5, 8}) : wendland(6, {3, 18, 35});
     }},
    {"wendland-c6", "2", "0-2",
     "(1-r)^8 (1 + 8r + 25r^2 + 32r^3); in 1D (1-r)^7 (1 + 7r + 19r^2 + 21r^3)",
     [](int dim) {
       return dim == 1 ? wendland(7, {1, 7, 19, 21}) : wendland(8, {1, 8, 25, 32});
     }},
    {"cubic-spline", "2", "0", "(2-q)+^3 - 4(1-q)+^3, (x)+ = max(x, 0)",
     [](int) { return b_spline(3); }},
    {"quartic-spline", "2.5", "0-1", "(2.5-q)+^4 - 5(1.5-q)+^4 + 10(0.5-q)+^4",
     [](int) { return b_spline(4); }},
    {"quintic-spline", "3", "0-1", "(3-q)+^5 - 6(2-q)+^5 + 15(1-q)+^5",
     [](int) { return b_spline(5); }},
}};

std::optional<Kernel> built_in_kernel(std::string_view name, int dim) {
  constexpr std::string_view family = "rational:";
  if (name.starts_with(family)) return rational(name, name.substr(family.size()), dim);
  if (name == "gaussian")
    return Kernel{"gaussian", dim, gaussian(), true, gaussian_integrals, gaussian_laplacians};
  for (const BuiltIn& kernel : built_ins) {
    if (kernel.name == name) return Kernel{std::string(name), dim, kernel.pieces(dim)};
  }
  return {};
}

/// Whether the text is more likely a mistyped name than a formula.
bool looks_like_name(std::string_view text) {
  return text.find_first_of("()^*/+") == std::string_view::npos &&
         text.substr(0, 3).find_first_of("0123456789.- ") == std::string_view::npos &&
         text != "q" && text != "pi";
}

}  // namespace

std::vector<KernelInfo> list_kernels() {
  std::vector<KernelInfo> list{{"rational:P", "2", "0-(P/2-1)", "((1-q^2/4)/(1+q^2/4))^P"}};
  for (const BuiltIn& kernel : built_ins) {
    list.push_back({std::string(kernel.name), std::string(kernel.support),
                    std::string(kernel.table_orders), std::string(kernel.formula)});
  }
  return list;
}

Kernel find_kernel(std::string_view name, int dim, std::optional<double> radius) {
  require_range("dim", dim, 1, 3);
  std::optional<Kernel> kernel = built_in_kernel(name, dim);
  if (!kernel) {
    if (!looks_like_name(name)) return formula_kernel(name, dim, radius.value_or(2));
    std::string names;
    for (const KernelInfo& info : list_kernels()) names += info.name + ", ";
    throw InputError(
        fmt::format("unknown kernel '{}'; the kernels are {}or a formula in q", name, names));
  }
  const auto own = kernel->support().convert_to<double>();
  if (!kernel->unbounded && radius.value_or(own) != own) {
    throw InputError(fmt::format("the support of {} is fixed at {}; it cannot be {}", name, own,
                                 radius.value_or(own)));
  }
  return std::move(*kernel);
}

}  // namespace sphi::filters
