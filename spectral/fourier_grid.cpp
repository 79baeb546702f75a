#include "spectral/fourier_grid.hpp"

#include <fftw3.h>

#include <algorithm>
#include <numbers>

#include "spectral/fftw_lock.hpp"

namespace sphi::spectral {

Vector PeriodicBox::wavevector(const Mode& m) const {
  Vector k{};
  for (int a = 0; a < dim; ++a) k[a] = 2 * std::numbers::pi * m[a] / size[a];
  return k;
}

double PeriodicBox::wavenumber(const Mode& m) const {
  const Vector k = wavevector(m);
  return std::hypot(k[0], k[1], k[2]);
}

double PeriodicBox::shell_width() const {
  return 2 * std::numbers::pi / *std::max_element(size.begin(), size.begin() + dim);
}

std::size_t PeriodicBox::shell(const Mode& m) const {
  // A mode midway between two shells goes to the upper one, whatever the round-off.
  return std::lround(wavenumber(m) / shell_width() + 1e-9);
}

std::vector<Mode> modes_within(const Mode& limit) {
  std::vector<Mode> modes;
  for (int i = -limit[0]; i <= limit[0]; ++i) {
    for (int j = -limit[1]; j <= limit[1]; ++j) {
      for (int k = -limit[2]; k <= limit[2]; ++k) modes.push_back({i, j, k});
    }
  }
  return modes;
}

FourierGrid::FourierGrid(const Mode& shape)
    : shape_(shape),
      values_(static_cast<std::size_t>(shape[0]) * shape[1] * shape[2]),
      forward_(plan(FFTW_FORWARD)),
      backward_(plan(FFTW_BACKWARD)) {}

FourierGrid::Plan FourierGrid::plan(int sign) {
  auto* data = reinterpret_cast<fftw_complex*>(values_.data());
  const std::lock_guard lock(fftw_planner_mutex());
  return {fftw_plan_dft(3, shape_.data(), data, data, sign, FFTW_ESTIMATE), [](fftw_plan old) {
            const std::lock_guard destroying(fftw_planner_mutex());
            fftw_destroy_plan(old);
          }};
}

void FourierGrid::clear() { std::ranges::fill(values_, Complex{}); }
void FourierGrid::to_modes() { fftw_execute(forward_.get()); }
void FourierGrid::to_points() { fftw_execute(backward_.get()); }

}  // namespace sphi::spectral
