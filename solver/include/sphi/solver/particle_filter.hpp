#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <sphi/filters/table.hpp>
#include <vector>

namespace sphi::solver {

struct ParticleFilterOptions {
  enum class Method {
    kernel_sums,  ///< the paper's: filter with w, then sum with φ_n
    consistent,   ///< a fit of degree 2n + 2 about each point, weighted with w
  };

  Method method = Method::kernel_sums;
  std::optional<double> h{};       ///< by default 2.5 times the d-th root of the mean volume
  std::array<double, 3> period{};  ///< along each axis; 0 leaves it open
};

/// A table's filter pair and its operators on any particles. docs/particle-filter.md has the
/// formulas and their orders.
///
/// Arrays have a row for each point. A field may have any number of components to a row. A result
/// that the particles around a point cannot give is not a number. Every function throws InputError,
/// and may be called from several threads at once.
class ParticleFilter {
 public:
  /// `points` has table.dim numbers to a row.
  ParticleFilter(std::span<const double> points, std::span<const double> volumes,
                 const filters::FilterTable& table, const ParticleFilterOptions& options = {});
  ParticleFilter(ParticleFilter&& other) noexcept;
  ParticleFilter& operator=(ParticleFilter&& other) noexcept;
  ~ParticleFilter();

  double h() const;

  /// w ∗ f
  std::vector<double> filter(std::span<const double> field) const;
  /// φ_n ∗ f
  std::vector<double> deconvolve(std::span<const double> field) const;
  /// ∂f_c/∂x_a, with d numbers for each component.
  std::vector<double> gradient(std::span<const double> field) const;
  std::vector<double> laplacian(std::span<const double> field) const;
  /// The field at other points.
  std::vector<double> interpolate(std::span<const double> field, std::span<const double> at) const;

 private:
  class Cloud;
  std::unique_ptr<Cloud> cloud_;
};

}  // namespace sphi::solver
