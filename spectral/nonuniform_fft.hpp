#pragma once

#include "spectral/fourier_grid.hpp"

namespace sphi::spectral {

/// Fourier sums between scattered points and the modes |m_a| ≤ limit_a, to about 1e-12, through a
/// Kaiser–Bessel window on a grid that is twice as fine as the modes need.
class NonuniformFft {
 public:
  /// The points must outlive it. They may lie outside the box.
  NonuniformFft(const PeriodicBox& box, const Mode& limit, std::span<const Vector> points);

  /// It holds the modes up to twice the limit.
  const Mode& grid_shape() const { return grid_.shape(); }

  /// Σ_j f_j e^(−ik·x_j) for each mode.
  std::vector<Complex> to_modes(std::span<const Complex> f, std::span<const Mode> modes);
  /// Σ_k f̂_k e^(ik·x_j) at each point.
  std::vector<Complex> to_points(std::span<const Complex> f_hat, std::span<const Mode> modes);

 private:
  template <class Visit>
  void visit_window(const Vector& x, const Visit& visit);
  double window_transform(const Mode& m) const;

  PeriodicBox box_;
  std::span<const Vector> points_;
  FourierGrid grid_;
  std::array<std::vector<double>, 3> window_hat_;
};

}  // namespace sphi::spectral
