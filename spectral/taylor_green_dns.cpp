#include "spectral/taylor_green_dns.hpp"

#include <fftw3.h>

#include <algorithm>
#include <cmath>

#include "spectral/fftw_lock.hpp"

namespace sphi::spectral {
namespace {

double square_of(const Mode& k) { return k[0] * k[0] + k[1] * k[1] + k[2] * k[2]; }

/// The axes along which u_a is a sine, and those along which u_a u_b is.
Mode sines_of(int a) {
  Mode sines{};
  sines[a] = 1;
  return sines;
}
Mode sines_of(int a, int b) {
  Mode sines = sines_of(a);
  sines[b] = 1 - sines[b];
  return sines;
}

}  // namespace

TaylorGreenDns::TaylorGreenDns(int grid, double viscosity)
    : side_(grid / 2), k_max_((grid - 1) / 3), viscosity_(viscosity) {
  product_.resize(static_cast<std::size_t>(side_) * side_ * side_);
  for (const Mode& k : modes_within({k_max_, k_max_, k_max_})) {
    if (std::ranges::min(k) < 0 || k == Mode{}) continue;
    k_.push_back(k);
    // FFTW's series have a factor 2 for each axis on which k is not 0.
    u_.push_back(k == Mode{1, 1, 1} ? Vector{0.125, -0.125, 0} : Vector{});
  }
}

void TaylorGreenDns::transform(std::vector<double>& values, const Mode& sines, bool to_points) {
  Plan& plan = plans_[{sines, to_points}];
  if (!plan) {
    const std::array kinds =
        to_points ? std::array{FFTW_REDFT01, FFTW_RODFT01} : std::array{FFTW_REDFT10, FFTW_RODFT10};
    const std::lock_guard lock(fftw_planner_mutex());
    plan = {fftw_plan_r2r_3d(side_, side_, side_, values.data(), values.data(), kinds[sines[0]],
                             kinds[sines[1]], kinds[sines[2]], FFTW_ESTIMATE | FFTW_UNALIGNED),
            [](fftw_plan done) {
              const std::lock_guard held(fftw_planner_mutex());
              fftw_destroy_plan(done);
            }};
  }
  fftw_execute_r2r(plan.get(), values.data(), values.data());
}

std::ptrdiff_t TaylorGreenDns::place(const Mode& k, const Mode& sines) const {
  std::ptrdiff_t index = 0;
  for (int a = 0; a < 3; ++a) {
    if (k[a] < sines[a]) return -1;
    index = index * side_ + k[a] - sines[a];
  }
  return index;
}

TaylorGreenDns::Modes TaylorGreenDns::rates(const Modes& u) {
  for (int a = 0; a < 3; ++a) {
    velocity_[a].assign(product_.size(), 0.0);
    for (std::size_t n = 0; n < k_.size(); ++n) {
      if (const auto at = place(k_[n], sines_of(a)); at >= 0) velocity_[a][at] = u[n][a];
    }
    transform(velocity_[a], sines_of(a), true);
  }
  // −∂(u_a u_b)/∂x_b
  Modes rate(k_.size());
  const double scale = std::pow(2.0 * side_, -3);
  for (int a = 0; a < 3; ++a) {
    for (int b = a; b < 3; ++b) {
      std::ranges::transform(velocity_[a], velocity_[b], product_.begin(), std::multiplies());
      const Mode sines = sines_of(a, b);
      transform(product_, sines, false);
      for (std::size_t n = 0; n < k_.size(); ++n) {
        const auto at = place(k_[n], sines);
        const double flux = at < 0 ? 0 : scale * product_[at];
        rate[n][a] += (a == b ? flux : -flux) * k_[n][b];
        if (a != b) rate[n][b] -= flux * k_[n][a];
      }
    }
  }
  // The pressure takes out the part along k.
  for (std::size_t n = 0; n < k_.size(); ++n) {
    const Mode& k = k_[n];
    const double along = (k[0] * rate[n][0] + k[1] * rate[n][1] + k[2] * rate[n][2]) / square_of(k);
    for (int a = 0; a < 3; ++a) rate[n][a] -= along * k[a] + viscosity_ * square_of(k) * u[n][a];
  }
  return rate;
}

void TaylorGreenDns::advance_to(double time) {
  // Σ|u_a| stays below 2, and RK4 is stable for |λ Δt| ≤ 2.6.
  const double longest = 2.6 / std::hypot(2.0 * k_max_, 3 * viscosity_ * k_max_ * k_max_);
  const auto steps = static_cast<int>(std::ceil((time - time_) / longest));
  const auto plus = [](Modes u, double factor, const Modes& rate) {
    for (std::size_t n = 0; n < u.size(); ++n) {
      for (int a = 0; a < 3; ++a) u[n][a] += factor * rate[n][a];
    }
    return u;
  };
  for (int step = 0; step < steps; ++step) {
    const double dt = (time - time_) / steps;
    const Modes a = rates(u_);
    const Modes b = rates(plus(u_, dt / 2, a));
    const Modes c = rates(plus(u_, dt / 2, b));
    const Modes d = rates(plus(u_, dt, c));
    u_ = plus(plus(plus(plus(u_, dt / 6, a), dt / 3, b), dt / 3, c), dt / 6, d);
  }
  time_ = std::max(time_, time);
}

double TaylorGreenDns::energy(std::size_t n) const {
  const auto images = 8 >> std::ranges::count(k_[n], 0);
  return images * (u_[n][0] * u_[n][0] + u_[n][1] * u_[n][1] + u_[n][2] * u_[n][2]) / 2;
}

EnergySpectrum TaylorGreenDns::spectrum() const {
  EnergySpectrum result{1, std::vector<double>(2 * k_max_ + 1)};
  for (std::size_t n = 0; n < k_.size(); ++n) {
    result.energy[std::lround(std::sqrt(square_of(k_[n])))] += energy(n);
  }
  return result;
}

double TaylorGreenDns::dissipation() const {
  double sum = 0;
  for (std::size_t n = 0; n < k_.size(); ++n) sum += 2 * square_of(k_[n]) * energy(n);
  return viscosity_ * sum;
}

}  // namespace sphi::spectral
