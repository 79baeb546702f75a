#pragma once

#include <array>
#include <complex>
#include <memory>
#include <span>
#include <vector>

struct fftw_plan_s;

namespace sphi::spectral {

using Complex = std::complex<double>;
using Vector = std::array<double, 3>;
/// The whole numbers m of the wave exp(2πi Σ m_a (x_a − origin_a)/L_a).
using Mode = std::array<int, 3>;

struct PeriodicBox {
  int dim = 0;
  Vector origin{}, size{};

  Vector wavevector(const Mode& m) const;
  double wavenumber(const Mode& m) const;
  /// 2π over the longest side. Shell s holds the modes whose |k| is nearest to s times this.
  double shell_width() const;
  std::size_t shell(const Mode& m) const;
};

/// Every mode with |m_a| ≤ limit_a.
std::vector<Mode> modes_within(const Mode& limit);

/// Complex values on a periodic grid, with FFTW's transforms in place. Neither one scales.
class FourierGrid {
 public:
  explicit FourierGrid(const Mode& shape);

  const Mode& shape() const { return shape_; }
  std::span<Complex> values() { return values_; }
  /// Negative indices count from the end.
  Complex& operator[](const Mode& m) {
    const auto wrap = [&](int a) -> std::size_t { return m[a] < 0 ? m[a] + shape_[a] : m[a]; };
    return values_[(wrap(0) * shape_[1] + wrap(1)) * shape_[2] + wrap(2)];
  }

  void clear();
  void to_modes();   ///< Σ_x f e^(−ikx)
  void to_points();  ///< Σ_k f̂ e^(ikx)

 private:
  using Plan = std::unique_ptr<fftw_plan_s, void (*)(fftw_plan_s*)>;
  Plan plan(int sign);

  Mode shape_;
  std::vector<Complex> values_;
  Plan forward_, backward_;
};

}  // namespace sphi::spectral
