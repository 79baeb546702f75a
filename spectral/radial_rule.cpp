#include "spectral/radial_rule.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include <sphi/error.hpp>
#include <sphi/spectral/transform.hpp>

#include "filters/table/interpolate.hpp"

namespace sphi::spectral {
namespace {

/// The mean of a plane wave over the sphere of radius x/k. POSIX's j0 is many times faster than
/// std::cyl_bessel_j.
double mean_wave(int dim, double x) {
  if (dim == 1) return std::cos(x);
  if (dim == 2) return ::j0(x);
  return x == 0 ? 1 : std::sin(x) / x;
}

constexpr std::array table_columns{&FilterTable::q, &FilterTable::w, &FilterTable::dw_dq,
                                   &FilterTable::phi, &FilterTable::dphi_dq};

}  // namespace

double unit_sphere_area(int dim) { return dim == 1 ? 2 : 2 * (dim - 1) * std::numbers::pi; }

void require_rows(const FilterTable& table, std::size_t rows) {
  if (table.dim < 1 || table.dim > 3) throw InputError("a table's dim must be 1, 2 or 3");
  for (const auto column : table_columns) {
    if ((table.*column).size() != table.q.size()) {
      throw InputError("a table's columns differ in length");
    }
  }
  if (table.q.size() < rows) {
    throw InputError(fmt::format("the table has {} rows, and its transforms need at least {}",
                                 table.q.size(), rows));
  }
}

FilterTable thinned(const FilterTable& table, std::size_t stride) {
  FilterTable result = table;
  for (const auto column : table_columns) {
    const std::vector<double>& all = table.*column;
    std::vector<double>& kept = result.*column;
    kept.clear();
    for (std::size_t row = 0; row + 1 < all.size(); row += stride) kept.push_back(all[row]);
    kept.push_back(all.back());
  }
  return result;
}

RadialRule::RadialRule(const FilterTable& table, const std::vector<double>& f, double k_max)
    : dim_(table.dim) {
  // Three nodes leave an error of (k × width)⁶/2016000, and fine panels suit f q^(d−1) as well.
  const double widest = std::min(table.support / 256, 0.1 / std::max(k_max, 1e-3));
  const std::array<Node, 3> gauss{
      {{-std::sqrt(0.15), 5.0 / 18}, {0, 8.0 / 18}, {std::sqrt(0.15), 5.0 / 18}}};
  for (std::size_t row = 1; row < table.q.size(); ++row) {
    const double gap = table.q[row] - table.q[row - 1];
    const auto panels = static_cast<int>(std::ceil(gap / widest));
    const double width = gap / panels;
    for (int panel = 0; panel < panels; ++panel) {
      for (const Node& node : gauss) {
        const double q = table.q[row - 1] + (panel + 0.5 + node.q) * width;
        const double volume = unit_sphere_area(dim_) * std::pow(q, dim_ - 1) * node.weight * width;
        nodes_.push_back({q, volume * filters::interpolate(table.q, f, q)});
      }
    }
  }
}

double RadialRule::transform(double k) const {
  long double sum = 0;
  for (const Node& node : nodes_) sum += node.weight * mean_wave(dim_, k * node.q);
  return static_cast<double>(sum);
}

std::vector<long double> RadialRule::series(std::size_t terms) const {
  std::vector<long double> a(terms);
  for (const Node& node : nodes_) {
    long double term = node.weight;
    for (std::size_t j = 0; j < terms; ++j) {
      a[j] += term;
      term = -term * node.q * node.q / ((2 * j + 2) * (2 * j + dim_));
    }
  }
  return a;
}

double RadialRule::size() const {
  double sum = 0;
  for (const Node& node : nodes_) sum += std::abs(node.weight);
  return sum;
}

std::vector<Transforms> transform(const FilterTable& table, std::span<const double> k) {
  require_rows(table, 2);
  double k_max = 0;
  for (const double each : k) {
    if (std::isnan(each) || std::abs(each) * table.support > 1e5) {
      throw InputError(fmt::format("|k| must be at most {}, not {}", 1e5 / table.support, each));
    }
    k_max = std::max(k_max, std::abs(each));
  }
  const RadialRule w(table, table.w, k_max);
  const RadialRule phi(table, table.phi, k_max);
  std::vector<Transforms> values;
  values.reserve(k.size());
  for (const double each : k) values.push_back({w.transform(each), phi.transform(each)});
  return values;
}

Transforms transform(const FilterTable& table, double k) {
  return transform(table, std::span(&k, 1)).front();
}

}  // namespace sphi::spectral
