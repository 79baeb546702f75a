#include "spectral/energy_spectrum.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <numeric>
#include <sphi/error.hpp>

#include "spectral/nonuniform_fft.hpp"

namespace sphi::spectral {
namespace {

double real_product(std::span<const Complex> a, std::span<const Complex> b) {
  double sum = 0;
  for (std::size_t k = 0; k < a.size(); ++k) sum += (std::conj(a[k]) * b[k]).real();
  return sum;
}

/// The normal equations Σ_k' T(k − k') û_k' = Σ_j V_j u_j e^(−ik·x_j), with T(k) = Σ_j V_j
/// e^(−ik·x_j). A lattice has T = δ; taking that for granted is what gives a plain sum its noise.
class NormalEquations {
 public:
  NormalEquations(const PeriodicBox& box, const Mode& limit, NonuniformFft& fft,
                  std::span<const Vector> position, std::span<const double> V)
      : grid_(fft.grid_shape()) {
    // T reaches twice the limit, so it is summed in 2^d blocks, each moved to the origin.
    const std::vector<Mode> block = modes_within(limit);
    std::vector<Complex> moved(V.size());
    for (int corner = 0; corner < 1 << box.dim; ++corner) {
      Mode c{};
      for (int a = 0; a < box.dim; ++a) c[a] = (corner >> a & 1) == 1 ? limit[a] : -limit[a];
      const Vector k = box.wavevector(c);
      for (std::size_t j = 0; j < V.size(); ++j) {
        double phase = 0;
        for (int a = 0; a < box.dim; ++a) phase += k[a] * (position[j][a] - box.origin[a]);
        moved[j] = std::polar(V[j], -phase);
      }
      const std::vector<Complex> T = fft.to_modes(moved, block);
      for (std::size_t n = 0; n < block.size(); ++n) {
        grid_[{block[n][0] + c[0], block[n][1] + c[1], block[n][2] + c[2]}] = T[n];
      }
    }
    grid_.to_points();
    const auto nodes = static_cast<double>(grid_.values().size());
    for (const Complex& value : grid_.values()) symbol_.push_back(value.real() / nodes);
  }

  /// By conjugate gradients. Their steps grow as the root of the condition number, so the limit
  /// on them also refuses a fit that would magnify what lies beyond the band.
  std::vector<Complex> solve(std::span<const Mode> modes, std::vector<Complex> residual) {
    std::vector<Complex> u_hat(modes.size());
    std::vector<Complex> direction = residual;
    double square = real_product(residual, residual);
    const double goal = 1e-26 * square;
    for (int step = 0; square > goal; ++step) {
      if (step == 300) {
        throw InputError(
            "the particles leave gaps too wide to determine the shortest waves; lower the band");
      }
      const std::vector<Complex> image = convolve(modes, direction);
      const double length = square / real_product(direction, image);
      for (std::size_t k = 0; k < modes.size(); ++k) {
        u_hat[k] += length * direction[k];
        residual[k] -= length * image[k];
      }
      const double next = real_product(residual, residual);
      for (std::size_t k = 0; k < modes.size(); ++k) {
        direction[k] = residual[k] + next / square * direction[k];
      }
      square = next;
    }
    return u_hat;
  }

 private:
  std::vector<Complex> convolve(std::span<const Mode> modes, std::vector<Complex> f) {
    grid_.clear();
    for (std::size_t k = 0; k < modes.size(); ++k) grid_[modes[k]] = f[k];
    grid_.to_points();
    for (std::size_t n = 0; n < symbol_.size(); ++n) grid_.values()[n] *= symbol_[n];
    grid_.to_modes();
    for (std::size_t k = 0; k < modes.size(); ++k) f[k] = grid_[modes[k]];
    return f;
  }

  FourierGrid grid_;
  std::vector<double> symbol_;
};

/// Each particle's share of the volume.
std::vector<double> checked_shares(std::span<const Vector> position,
                                   std::span<const Vector> velocity,
                                   std::span<const double> volume) {
  if (position.size() != volume.size() || velocity.size() != volume.size()) {
    throw InputError("a spectrum needs a position, a velocity and a volume for each particle");
  }
  const auto finite = [](const Vector& v) { return std::isfinite(std::hypot(v[0], v[1]) + v[2]); };
  const double total = std::accumulate(volume.begin(), volume.end(), 0.0);
  std::vector<double> shares(volume.size());
  for (std::size_t j = 0; j < volume.size(); ++j) {
    if (!finite(position[j]) || !finite(velocity[j]) || !std::isnormal(volume[j]) ||
        volume[j] < 0) {
      throw InputError(fmt::format(
          "particle {} has a value that is not finite, or a volume that is not positive", j));
    }
    shares[j] = volume[j] / total;
  }
  return shares;
}

}  // namespace

EnergySpectrum energy_spectrum(const PeriodicBox& box, std::span<const Vector> position,
                               std::span<const Vector> velocity, std::span<const double> volume,
                               double band) {
  if (!(band > 0 && band <= 1)) throw InputError("the band must be above 0 and at most 1");
  const std::vector<double> V = checked_shares(position, velocity, volume);
  const double box_volume =
      std::accumulate(box.size.begin(), box.size.begin() + box.dim, 1.0, std::multiplies());
  const double spacing = std::pow(box_volume / static_cast<double>(V.size()), 1.0 / box.dim);
  const double dk = box.shell_width();
  const double shells = std::floor(band * std::numbers::pi / spacing / dk + 0.5 + 1e-9);
  if (!(shells >= 2 && shells <= static_cast<double>(V.size()))) {
    throw InputError(fmt::format("{} particles are too few for this box and band", V.size()));
  }
  EnergySpectrum spectrum{dk, std::vector<double>(static_cast<std::size_t>(shells))};

  Mode limit{};
  for (int a = 0; a < box.dim; ++a) {
    limit[a] = static_cast<int>((shells - 0.5) * dk * box.size[a] / (2 * std::numbers::pi));
  }
  std::vector<Mode> modes = modes_within(limit);
  std::erase_if(modes, [&](const Mode& m) { return box.shell(m) >= spectrum.energy.size(); });
  if (modes.size() > V.size()) {
    throw InputError("the band holds more waves than there are particles; lower the band");
  }

  NonuniformFft fft(box, limit, position);
  NormalEquations equations(box, limit, fft, position, V);
  std::vector<Complex> V_u(V.size());
  for (int a = 0; a < box.dim; ++a) {
    for (std::size_t j = 0; j < V.size(); ++j) V_u[j] = V[j] * velocity[j][a];
    const std::vector<Complex> u_hat = equations.solve(modes, fft.to_modes(V_u, modes));
    for (std::size_t k = 0; k < modes.size(); ++k) {
      spectrum.energy[box.shell(modes[k])] += std::norm(u_hat[k]) / (2 * dk);
    }
    const std::vector<Complex> fit = fft.to_points(u_hat, modes);
    for (std::size_t j = 0; j < V.size(); ++j) {
      spectrum.unresolved += V[j] * std::norm(velocity[j][a] - fit[j]) / 2;
    }
  }
  return spectrum;
}

}  // namespace sphi::spectral
