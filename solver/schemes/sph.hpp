// `sph`, the baseline: no filter, φ = w, and Tait's pressure.
#pragma once

#include "solver/schemes/evaluation.hpp"
#include "solver/schemes/kernel_volume.hpp"

SPHI_BEGIN_VECTOR_CODE

inline constexpr SchemeTraits sph_traits{.name = "sph",
                                         .kernel = "wendland-c2",
                                         .order = 0,
                                         .h_ratio = SchemeTraits::always(1.5),
                                         .shifting = 2,
                                         .sums_gradients = true,
                                         .tait = true};

template <int D>
class Sph : public Operators<D> {
 public:
  static constexpr bool tait = sph_traits.tait;

  Sph(const Discretization& setup, const HeldKernel<D>& W) : setup_(setup), sums_(setup, nullptr) {
    if (setup.holds_positions() && setup.plain_kernel_is_w() && setup.method.volume == Volume::mass)
      sums_.use(W);
  }

  void prepare(Slots& slots, Ghosts& ghosts, Ghosts::Condition /*condition*/,
               const Held& /*held*/) {
    if (setup_.method.volume == Volume::kernel) use_kernel_volumes<D>(setup_, slots, volumes_);
    sums_.find_stress(slots, ghosts);
  }

  Terms<D> terms(const Group& group, const Particle<D>& i, Crowding<D>* crowding) const {
    return sums_.terms(group, i, nullptr, crowding);
  }

 private:
  const Discretization& setup_;
  Records volumes_;
  KernelSums<D, false> sums_;
};

SPHI_END_VECTOR_CODE
