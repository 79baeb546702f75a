#include <fmt/format.h>

#include <numbers>
#include <sphi/spectral/transform.hpp>

#include "validation/studies/studies.hpp"

namespace sphi::validation {
namespace {

/// The phase speed of a standing wave. Its amplitudes at equal intervals τ obey
/// a₂ = 2r cos(ωτ) a₁ − r² a₀, also where it is damped by a factor r in each.
double measured_phase_speed(Flow& flow, double k) {
  std::array<double, 4> a{};
  for (int n = 0; n < 4; ++n) {
    flow.advance_to(n / k);  // τ = 1/k, so that ωτ is the speed
    const solver::Snapshot now = flow.engine().snapshot();
    for (std::size_t j = 0; j < now.id.size(); ++j) {
      a[n] += now.velocity[j][0] * std::sin(k * now.position[j][0]);
    }
  }
  const double determinant = a[1] * a[1] - a[0] * a[2];
  const double r = std::sqrt((a[2] * a[2] - a[1] * a[3]) / determinant);
  return std::acos((a[1] * a[2] - a[0] * a[3]) / (2 * r * determinant));
}

/// By Poisson's formula, a sum over a lattice adds to a transform its images at k + 2πm/Δx.
/// Returns what then stands for ŵ in the filter and for φ̂ in the gradient, whose φ is w in `sph`.
spectral::Transforms lattice_transforms(const filters::FilterTable& table, bool deconvolve,
                                        double kh, double h_ratio, int images) {
  std::vector<double> k;
  for (int m = -images; m <= images; ++m) k.push_back(kh + 2 * std::numbers::pi * m * h_ratio);
  const auto transforms = spectral::transform(table, k);
  spectral::Transforms sum;
  for (std::size_t m = 0; m < k.size(); ++m) {
    sum.w_hat += transforms[m].w_hat;
    sum.phi_hat += k[m] / kh * (deconvolve ? transforms[m].phi_hat : transforms[m].w_hat);
  }
  return sum;
}

/// c² is the product of the factors by which D and G miss the true derivative.
double predicted_phase_speed(const Flow& flow, double kh, int images) {
  const solver::Method& method = flow.engine().settings().method;
  const bool deconvolve = method.scheme.deconvolves;
  const auto wave = lattice_transforms(flow.table(), deconvolve, kh, method.h_ratio, images);
  const auto uniform = lattice_transforms(flow.table(), deconvolve, 1e-3, method.h_ratio, images);
  const double filter = deconvolve ? 1 + wave.w_hat - uniform.w_hat : 1;
  // The symmetric G takes the raw pressure, so only D has the filter.
  if (method.gradient == solver::Gradient::symmetric) return wave.phi_hat * std::sqrt(filter);
  return filter * wave.phi_hat / uniform.phi_hat;
}

}  // namespace

void study_dispersion(Study& study) {
  constexpr int N = 64;
  study.describe(
      "The phase speed of small standing sound waves on a line of 64 particles, without diffusion "
      "or shifting. The transforms predict c/c₀ = ŵ for sph, ŵφ̂ for sphi, and φ̂√ŵ for sphi with "
      "the symmetric gradient, which does not filter the pressure. Points are measured; lines are "
      "predicted, with the images that a lattice adds to each transform. sphi-consistent has no "
      "such prediction.");
  std::vector<Variant> variants = all_schemes();
  variants.push_back(
      {"sphi, symmetric", {"method.scheme=sphi", "method.gradient=symmetric"}, variants.size()});
  support::Plot plot{.x = {"kh"}, .y = {"phase speed over c₀"}};
  study.for_each(variants, [&](const Variant& variant) {
    support::Series measured{variant.label, {}, {}, support::Style::points, variant.color};
    support::Series predicted{.color = variant.color};
    double miss = 0;
    double continuum_miss = 0;
    for (int m = 1; m < N / 2 && (m == 1 || measured.x.back() < 3); m += study.pick(3, 1)) {
      const double k = 2 * std::numbers::pi * m;
      Flow flow = study.start("sound-wave", variant,
                              {fmt::format("constants.N={}", N), "constants.A=1e-7",
                               fmt::format("block.velocity=[\"A*sin({}*x)\"]", k),
                               "block.pressure=0", "method.shifting=0", "time.cfl=0.05"});
      const double kh = k * flow.engine().filters().h;
      const double speed = measured_phase_speed(flow, k);
      measured.x.push_back(kh);
      measured.y.push_back(speed);
      if (variant.label == "sphi-consistent") continue;
      predicted.x.push_back(kh);
      predicted.y.push_back(predicted_phase_speed(flow, kh, 20));
      // In this order std::max keeps a NaN, which then fails the check.
      if (!std::isnan(miss)) miss = std::max(std::abs(speed - predicted.y.back()), miss);
      continuum_miss =
          std::max(continuum_miss, std::abs(speed - predicted_phase_speed(flow, kh, 0)));
    }
    plot.series.push_back(measured);
    if (predicted.x.empty()) return;
    plot.series.push_back(predicted);
    // RK4 at ωΔt ≤ 0.13 misses by 2e-6, and the images left out are worth a few 1e-5 at most.
    study.at_most(variant, "largest miss of the predicted c/c₀", miss, 1e-4);
    study.report(variant, "the same without the lattice's images", continuum_miss);
  });
  study.plot("phase-speed", plot);
}

}  // namespace sphi::validation
