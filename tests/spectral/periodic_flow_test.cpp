#include "spectral/periodic_flow.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <random>
#include <sphi/error.hpp>

#include "spectral/taylor_green_dns.hpp"

namespace sphi::spectral {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;
constexpr PeriodicBox flow_box{2, {-1, 0.5, 0}, {two_pi, 2 * two_pi, 0}};

/// From the stream function cos x + cos 2y + sin(x + y/2), whose waves interact.
Vector interacting_waves(const Vector& x) {
  const double c = std::cos(x[0] + x[1] / 2);
  return {-2 * std::sin(2 * x[1]) + c / 2, std::sin(x[0]) - c, 0};
}

TEST(PeriodicFlow, CarriesDecayingVorticesWithOrderFourInTime) {
  const auto exact = [](const Vector& at, double t) -> Vector {
    const double x = at[0] - t;
    const double y = at[1] + 0.5 * t;
    const double decay = std::exp(-2 * 0.1 * t);
    return {1 - decay * std::cos(x) * std::sin(y), -0.5 + decay * std::sin(x) * std::cos(y), 0};
  };
  const auto error = [&](double cfl) {
    PeriodicFlow flow(flow_box, 16, 0.1, [&](const Vector& x) { return exact(x, 0); });
    flow.advance_to(2, cfl);
    const Vector x{0.3, -7.1, 0};
    const Vector u = flow.velocity_at({&x, 1})[0];
    return std::hypot(u[0] - exact(x, 2)[0], u[1] - exact(x, 2)[1]);
  };
  EXPECT_LT(error(0.05), 1e-9);
  EXPECT_NEAR(std::log2(error(0.4) / error(0.2)), 4, 0.2);
}

TEST(PeriodicFlow, StartsWithTheExactAccelerationOfTwoWaves) {
  // u = (sin 2y, sin x) has u·∇u + ∇p = (6/5 sin x cos 2y, −3/5 cos x sin 2y).
  PeriodicFlow flow(flow_box, 16, 0, [](const Vector& x) {
    return Vector{std::sin(2 * x[1]), std::sin(x[0]), 0};
  });
  const double dt = 1e-5;
  flow.advance_to(dt);
  const Vector x{0.7, 0.4, 0};
  const Vector u = flow.velocity_at({&x, 1})[0];
  EXPECT_NEAR((u[0] - std::sin(0.8)) / dt, -1.2 * std::sin(0.7) * std::cos(0.8), 1e-4);
  EXPECT_NEAR((u[1] - std::sin(0.7)) / dt, 0.6 * std::cos(0.7) * std::sin(0.8), 1e-4);
}

TEST(PeriodicFlow, KeepsEnergyAndEnstrophyWhileItFillsTheGrid) {
  PeriodicFlow flow(flow_box, 18, 0, interacting_waves);
  flow.advance_to(3, 0.05);
  EXPECT_GT(flow.spectrum().energy[9], 1e-5);
  EXPECT_NEAR(flow.energy(), (1 + 4 + 1.25) / 4, 1e-8);
  EXPECT_NEAR(flow.enstrophy(), (1 + 16 + 1.25 * 1.25) / 4, 1e-7);
}

struct Cloud {
  PeriodicBox box;
  std::vector<Vector> x{}, u{};
  std::vector<double> volume{};
};

/// A lattice of 2·half + 1 unit cells along each axis, with each point moved by up to 0.3.
Cloud jittered_cloud(int dim, const Mode& half) {
  Cloud cloud{{dim, {0.3, -2, 5}, {2.0 * half[0] + 1, 2.0 * half[1] + 1, 2.0 * half[2] + 1}}};
  std::mt19937 random(1);
  std::uniform_real_distribution jitter(-0.3, 0.3);
  for (const Mode& cell : modes_within(half)) {
    Vector& x = cloud.x.emplace_back();
    for (int a = 0; a < dim; ++a) x[a] = cell[a] + jitter(random);
    cloud.volume.push_back(1 + jitter(random));
  }
  cloud.u.resize(cloud.x.size());
  return cloud;
}

void add_wave(Cloud& cloud, const Mode& m, int component, double amplitude) {
  const Vector k = cloud.box.wavevector(m);
  for (std::size_t j = 0; j < cloud.x.size(); ++j) {
    const Vector& x = cloud.x[j];
    cloud.u[j][component] += amplitude * std::cos(k[0] * x[0] + k[1] * x[1] + k[2] * x[2] + 1);
  }
}

// Taylor and Green (1937) give the dissipation as a series in t.
TEST(TaylorGreenDns, FollowsTheSeriesOfTaylorAndGreen) {
  const double R = 50;
  const double t = 0.2;
  TaylorGreenDns dns(16, 1 / R);
  EXPECT_NEAR(dns.spectrum().energy[2], 0.125, 1e-15);
  dns.advance_to(t / 2);
  dns.advance_to(t);
  const double series = 1 - 6 * t / R + (5.0 / 48 + 18 / (R * R)) * t * t -
                        (5.0 / 3 + 36 / (R * R)) * t * t * t / R + 25.0 / 3168 * std::pow(t, 4);
  EXPECT_NEAR(dns.dissipation() * 4 * R / 3, series, 2e-5);
}

TEST(EnergySpectrum, HasNeitherSmoothingNorANoiseFloorOnJitteredParticles) {
  struct Example {
    int dim;
    Mode half, short_wave;
    std::size_t last_shell;
  };
  for (const auto& [dim, half, short_wave, last] :
       {Example{1, {32, 0, 0}, {25, 0, 0}, 25}, Example{2, {16, 8, 0}, {-9, 4, 0}, 12},
        Example{3, {6, 6, 6}, {2, -3, 2}, 4}}) {
    Cloud cloud = jittered_cloud(dim, half);
    add_wave(cloud, {1, 0, 0}, dim - 1, 1);
    add_wave(cloud, {3, 0, 0}, 0, 0.1);
    add_wave(cloud, short_wave, 0, 1e-5);
    const EnergySpectrum spectrum = energy_spectrum(cloud.box, cloud.x, cloud.u, cloud.volume);
    ASSERT_EQ(spectrum.energy.size(), last + 1);
    std::vector<double> amplitude(last + 1);
    amplitude[1] = 1;
    amplitude[3] = 0.1;
    amplitude[last] = 1e-5;
    for (std::size_t s = 0; s <= last; ++s) {
      EXPECT_NEAR(std::sqrt(4 * spectrum.energy[s] * spectrum.shell_width), amplitude[s], 1e-11)
          << dim << "D, shell " << s;
    }
    EXPECT_LT(spectrum.unresolved, 1e-22);
  }
}

TEST(EnergySpectrum, ReportsTheEnergyBeyondItsBand) {
  Cloud cloud = jittered_cloud(2, {16, 16, 0});
  add_wave(cloud, {12, 9, 0}, 0, 2);
  EXPECT_NEAR(energy_spectrum(cloud.box, cloud.x, cloud.u, cloud.volume, 0.3).unresolved, 1, 0.05);
}

TEST(EnergySpectrum, RefusesWideGapsAndValuesThatAreNotFinite) {
  Cloud cloud = jittered_cloud(2, {16, 16, 0});
  add_wave(cloud, {12, 9, 0}, 0, 1);
  for (Vector& x : cloud.x) x[0] *= 0.7;
  EXPECT_THROW(energy_spectrum(cloud.box, cloud.x, cloud.u, cloud.volume), InputError);
  cloud.x[3][1] = NAN;
  EXPECT_THROW(energy_spectrum(cloud.box, cloud.x, cloud.u, cloud.volume), InputError);
}

}  // namespace
}  // namespace sphi::spectral
