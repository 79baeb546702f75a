// The fits at walls, probes and seats, compiled for each instruction set.
#include "solver/pairs/extend.hpp"
#include "solver/pairs/resample.hpp"

SPHI_BEGIN_VECTOR_CODE

namespace {

/// Fluid with a free surface can leave a corner. A mirror that extrapolated into the void would
/// hand a particle more than its own pressure, and so drive it off the wall.
template <int D>
std::unique_ptr<WeighingInterpolator> make_interpolator_in(const Discretization& setup) {
  ExtrapolationLimits limits;
  if (setup.has_free_surface()) {
    limits.gain = 2;  // a lattice has up to 1
    // In 3D a fit extrapolates with many small weights. A lattice with W has up to 3.2.
    if (D == 3 && (setup.has_lean_walls() || setup.plain_kernel_is_w())) limits.leverage = 4;
  }
  return std::make_unique<QuadraticInterpolator<D>>(setup.mirror_filter(), limits);
}

/// Without the extension of high order, a wall needs second derivatives alone. With it, a window
/// under 9 Δx is unstable once a particle comes within 0.2 Δx of the wall.
template <int D>
std::unique_ptr<Extender> make_extender_in(const Discretization& setup) {
  if (!setup.extends_walls()) return std::make_unique<WideExtender<D, 2>>(setup, 5);
  return std::make_unique<WideExtender<D, 4>>(setup, 9);
}

}  // namespace

std::unique_ptr<WeighingInterpolator> make_interpolator(const Discretization& setup) {
  constexpr std::array by_dim{make_interpolator_in<1>, make_interpolator_in<2>,
                              make_interpolator_in<3>};
  return by_dim[setup.domain.dim - 1](setup);
}

std::unique_ptr<Interpolator> make_resampler(const Discretization& setup) {
  if (setup.domain.dim == 1) return std::make_unique<Resampler<1>>(setup);
  if (setup.domain.dim == 2) return std::make_unique<Resampler<2>>(setup);
  return std::make_unique<Resampler<3>>(setup);
}

std::unique_ptr<Extender> make_extender(const Discretization& setup) {
  constexpr std::array by_dim{make_extender_in<1>, make_extender_in<2>, make_extender_in<3>};
  return by_dim[setup.domain.dim - 1](setup);
}

SPHI_END_VECTOR_CODE
