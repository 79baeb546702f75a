#include "spectral/periodic_flow.hpp"

#include <algorithm>
#include <numeric>
#include <sphi/error.hpp>

#include "spectral/nonuniform_fft.hpp"

namespace sphi::spectral {
namespace {

Mode checked_flow_shape(const PeriodicBox& box, int grid) {
  if (box.dim != 2) throw InputError("the pseudo-spectral reference is for 2D flow only");
  if (grid < 4) throw InputError("the pseudo-spectral reference needs a grid of 4 or more");
  return {grid, grid, 1};
}

/// The coefficients of the real fields f and g, from the unscaled transform of f + ig.
std::pair<Complex, Complex> real_pair(FourierGrid& grid, const Mode& m) {
  const double scale = 0.5 / static_cast<double>(grid.values().size());
  const Complex here = grid[m];
  const Complex mirror = std::conj(grid[{-m[0], -m[1], 0}]);
  return {scale * (here + mirror), Complex(0, -scale) * (here - mirror)};
}

double squared(const Vector& k) { return k[0] * k[0] + k[1] * k[1]; }

}  // namespace

PeriodicFlow::PeriodicFlow(const PeriodicBox& box, int grid, double viscosity,
                           const std::function<Vector(const Vector&)>& velocity)
    : box_(box),
      viscosity_(viscosity),
      grid_(checked_flow_shape(box, grid)),
      limit_{(grid - 1) / 3, (grid - 1) / 3, 0},
      modes_(modes_within(limit_)) {
  for (int i = 0; i < grid; ++i) {
    for (int j = 0; j < grid; ++j) {
      const Vector u = velocity(
          {box.origin[0] + box.size[0] * i / grid, box.origin[1] + box.size[1] * j / grid, 0});
      grid_[{i, j, 0}] = {u[0], u[1]};
    }
  }
  grid_.to_modes();
  mean_velocity_ = grid_[{0, 0, 0}] / static_cast<double>(grid_.values().size());
  for (const Mode& m : modes_) {
    const Vector& k = k_.emplace_back(box.wavevector(m));
    const auto [u, v] = real_pair(grid_, m);
    omega_.push_back(Complex(0, 1) * (k[0] * v - k[1] * u));
  }
}

Complex PeriodicFlow::velocity_mode(const Modes& omega, std::size_t n) const {
  // û = i k_y ω̂/k² and v̂ = −i k_x ω̂/k²
  const double k2 = squared(k_[n]);
  return k2 == 0 ? mean_velocity_ : Complex(k_[n][0], k_[n][1]) * omega[n] / k2;
}

void PeriodicFlow::velocity_to_grid(const Modes& omega) {
  grid_.clear();
  for (std::size_t n = 0; n < modes_.size(); ++n) grid_[modes_[n]] = velocity_mode(omega, n);
  grid_.to_points();
}

PeriodicFlow::Modes PeriodicFlow::advection() {
  // u·∇ω = ∂x∂y (v² − u²) + (∂x² − ∂y²) uv, and (u + iv)² holds both products.
  for (Complex& value : grid_.values()) value *= value;
  grid_.to_modes();
  Modes rate(modes_.size());
  for (std::size_t n = 0; n < modes_.size(); ++n) {
    const auto [uu_minus_vv, twice_uv] = real_pair(grid_, modes_[n]);
    const Vector& k = k_[n];
    rate[n] = (k[0] * k[0] - k[1] * k[1]) / 2 * twice_uv - k[0] * k[1] * uu_minus_vv;
  }
  return rate;
}

/// Expects the present velocity on the grid.
void PeriodicFlow::step(double dt) {
  const std::size_t count = modes_.size();
  std::vector<double> E(count);  // the decay in half a step
  for (std::size_t n = 0; n < count; ++n) E[n] = std::exp(-viscosity_ * squared(k_[n]) * dt / 2);
  Modes stage(count);
  const auto rate_at = [&](const auto& omega) {
    for (std::size_t n = 0; n < count; ++n) stage[n] = omega(n);
    velocity_to_grid(stage);
    return advection();
  };
  const Modes a = advection();
  const Modes b = rate_at([&](std::size_t n) { return E[n] * (omega_[n] + dt / 2 * a[n]); });
  const Modes c = rate_at([&](std::size_t n) { return E[n] * omega_[n] + dt / 2 * b[n]; });
  const Modes d = rate_at([&](std::size_t n) { return E[n] * (E[n] * omega_[n] + dt * c[n]); });
  for (std::size_t n = 0; n < count; ++n) {
    omega_[n] =
        E[n] * (E[n] * (omega_[n] + dt / 6 * a[n]) + dt / 3 * (b[n] + c[n])) + dt / 6 * d[n];
  }
}

void PeriodicFlow::advance_to(double time, double cfl) {
  const Vector k_max = box_.wavevector(limit_);
  while (time_ < time) {
    velocity_to_grid(omega_);
    double frequency = 0;
    for (const Complex& u : grid_.values()) {
      frequency =
          std::max(frequency, std::abs(u.real()) * k_max[0] + std::abs(u.imag()) * k_max[1]);
    }
    const double next = frequency > 0 ? std::min(time, time_ + cfl / frequency) : time;
    step(next - time_);
    if (next <= time_ || !std::isfinite(enstrophy())) {
      throw RunError("the pseudo-spectral reference diverged");
    }
    time_ = next;
  }
}

std::vector<Vector> PeriodicFlow::velocity_at(std::span<const Vector> points) const {
  Modes u_hat(modes_.size());
  for (std::size_t n = 0; n < modes_.size(); ++n) u_hat[n] = velocity_mode(omega_, n);
  std::vector<Vector> velocity;
  velocity.reserve(points.size());
  for (const Complex& u : NonuniformFft(box_, limit_, points).to_points(u_hat, modes_)) {
    velocity.push_back({u.real(), u.imag(), 0});
  }
  return velocity;
}

EnergySpectrum PeriodicFlow::spectrum() const {
  EnergySpectrum result{box_.shell_width(), std::vector<double>(box_.shell(limit_) + 1)};
  for (std::size_t n = 0; n < modes_.size(); ++n) {
    result.energy[box_.shell(modes_[n])] +=
        std::norm(velocity_mode(omega_, n)) / (2 * result.shell_width);
  }
  return result;
}

double PeriodicFlow::energy() const {
  const EnergySpectrum shells = spectrum();
  return shells.shell_width * std::accumulate(shells.energy.begin(), shells.energy.end(), 0.0);
}

double PeriodicFlow::enstrophy() const {
  double sum = 0;
  for (const Complex& omega : omega_) sum += std::norm(omega) / 2;
  return sum;
}

}  // namespace sphi::spectral
