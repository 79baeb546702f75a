#pragma once

#include <cstddef>
#include <vector>

#include <sphi/filters/table.hpp>

namespace sphi::spectral {

using filters::FilterTable;

/// Θ_0
double unit_sphere_area(int dim);

/// Throws InputError unless the table is well formed and has this many rows.
void require_rows(const FilterTable& table, std::size_t rows);

/// Every `stride`-th row and the last. What changes with it shows how well the rows resolve it.
FilterTable thinned(const FilterTable& table, std::size_t stride = 2);

/// Integrals over space of a table's column f, by Gauss's rule between each two rows.
class RadialRule {
 public:
  /// With enough nodes for waves up to k_max.
  RadialRule(const FilterTable& table, const std::vector<double>& f, double k_max);

  /// f̂ = Θ_0 ∫ f Ω(kq) q^(d−1) dq, where Ω is cos, J_0 or sinc.
  double transform(double k) const;
  /// The first terms of f̂ = Σ_j a_j k^(2j).
  std::vector<long double> series(std::size_t terms) const;
  /// ∫ |f|, the scale of round-off.
  double size() const;

 private:
  struct Node {
    double q, weight;
  };
  int dim_;
  std::vector<Node> nodes_;
};

}  // namespace sphi::spectral
