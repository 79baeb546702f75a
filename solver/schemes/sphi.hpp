// `sphi`, the paper's scheme: filter with w, then differentiate with φ_n.
#pragma once

#include <utility>

#include "solver/schemes/corrected_filter.hpp"
#include "solver/schemes/evaluation.hpp"
#include "solver/schemes/kernel_volume.hpp"
#include "solver/schemes/transport.hpp"

SPHI_BEGIN_VECTOR_CODE

/// The least error for the CPU time, at the resolutions that each dimension affords.
/// docs/remeshing.md has the figures.
constexpr DefaultFilter sphi_remeshed(int dim, int order) {
  if (order >= 2) return {"rational:9", 3.5};
  return dim < 3 ? DefaultFilter{"rational:9", 3} : DefaultFilter{"wendland-c6", 2.2};
}

inline constexpr SchemeTraits sphi_traits{.name = "sphi",
                                          .kernel = "wendland-c6",
                                          .h_ratio = SchemeTraits::always(2.5),
                                          .shifting = 3,
                                          .sums_gradients = true,
                                          .deconvolves = true,
                                          .remeshed = sphi_remeshed};

template <int D>
class Sphi : public Operators<D> {
 public:
  Sphi(const Discretization& setup, const HeldKernel<D>& /*W*/)
      : setup_(setup),
        noise_decay_(noise_decay_rate(setup)),
        w_(setup.filters.w, Reach::whole_list, false),
        phi_(setup.filters.phi, Reach::whole_list, false),
        phi_slope_(setup.filters.phi_slope, Reach::whole_list, true),
        sums_(setup, &filtered_) {
    if (holds_weights()) sums_.use(phi_slope_, &phi_);
  }

  void hold(const Slots& slots, const Held& /*held*/) {
    if (corrects_anisotropy()) hold_anisotropy(slots);
    if (!holds_weights()) return;
    for (HeldKernel<D>* kernel : {&w_, &phi_, &phi_slope_}) kernel->prepare(slots);
    const ProfileLanes w(setup_.filters.w);
    const ProfileLanes phi(setup_.filters.phi);
    for_each_group(slots, [&](const Group& group) {
      RunValues values;
      phi_slope_.hold(group, Particle<D>::of(group).x, SecondKernel{true, w, values},
                      w_.keeper(group, values), SecondKernel{true, phi, values},
                      phi_.keeper(group, values));
    });
  }

  void prepare(Slots& slots, Ghosts& ghosts, Ghosts::Condition condition, const Held& held) {
    if (setup_.method.volume == Volume::kernel) use_kernel_volumes<D>(setup_, slots, volumes_);

    filtered_.resize(slots.size(), Filtered<D>::column.count);
    if (setup_.filters_ghosts() && setup_.method.gradient == Gradient::renormalized) {
      filter_with_correction(slots, ghosts, condition);
    } else if (std::exchange(filter_sums_M_, false)) {
      filter_and_sum_M(slots);
    } else {
      filter(slots, ghosts, held);
    }
    slots.share(filtered_);
    if (!setup_.filters_ghosts()) {
      ghosts.fill_filtered(slots, condition, filtered_);
    } else if (const GhostNeighbors* neighbors = ghosts.neighbors(slots)) {
      filter_ghosts<D>(setup_, slots, *neighbors, filtered_);
    }

    sums_.find_stress(slots, ghosts);
  }

  Terms<D> terms(const Group& group, const Particle<D>& i, Crowding<D>* crowding) const {
    return sums_.terms(group, i, corrects_anisotropy() ? &anisotropy_ : nullptr, crowding);
  }

  /// β u′, with u′ = u − φ ∗ ũ
  Vec<D> withheld(const Group& group, const Particle<D>& i, const Terms<D>& terms) const {
    const Real beta = withheld_share(terms.grad_u, noise_decay_);
    if (!any(beta > 0.0)) return {};
    return beta * (i.u - sums_.restored_velocity(group, i));
  }

 private:
  /// If the plain filter comes next and sees the same volumes, it sums M in its own pass.
  void hold_anisotropy(const Slots& slots) {
    Anisotropy<D>::prepare(slots, anisotropy_);
    filter_sums_M_ = !setup_.has_free_surface() && !setup_.filters_ghosts() &&
                     setup_.method.volume == Volume::mass;
    if (filter_sums_M_) return;
    const ProfileLanes phi_slope(setup_.filters.phi_slope);
    for_each_group(slots, [&](const Group& group) {
      Mat<D> M = first_moment(group, Particle<D>::of(group).x, phi_slope);
      Anisotropy<D>::hold(group, M, anisotropy_);
    });
  }

  void filter_and_sum_M(const Slots& slots) {
    const ProfileLanes phi_slope(setup_.filters.phi_slope);
    for_each_group(slots, [&](const Group& group) {
      RunValues F;
      Mat<D> minus_M{};
      Filtered<D> f = model_filter<D>(
          setup_, group, 1.0, nullptr, SecondKernel{true, phi_slope, F},
          [&](const Pair<D>& pair) { minus_M += outer(pair.x_ij, F[pair.place] * pair.x_ij); });
      group.store(f.row(), filtered_);
      Anisotropy<D>::hold(group, -1.0 * from_lower(minus_M), anisotropy_);
    });
  }

  /// With a free surface the dummies mirror ũ, which crosses a curved wall and would then jump
  /// there. So u is left unfiltered next to a wall.
  void filter(const Slots& slots, const Ghosts& ghosts, const Held& held) {
    const HeldKernel<D>* w = holds_weights() ? &w_ : nullptr;
    for_each_group(slots, [&](const Group& group) {
      const Real theta = Blend::at(setup_, held.blend, group).theta;
      Filtered<D> f = model_filter<D>(setup_, group, theta, w);
      if (setup_.has_free_surface()) {
        const Mask near = near_boundary(group, ghosts);
        Vec<D> u = Particle<D>::of(group).u;
        for (int a = 0; a < D; ++a) f.u[a] = select(near, u[a], f.u[a]);
      }
      group.store(f.row(), filtered_);
    });
  }

  /// After the pass without friction, only the particles near a boundary change.
  void filter_with_correction(const Slots& slots, const Ghosts& ghosts,
                              Ghosts::Condition condition) {
    const bool is_second = ghosts.has_friction() && condition == Ghosts::Condition::as_given;
    for_each_group(slots, [&](const Group& group) {
      if (!is_second) return group.store(corrected_filter<D>(setup_, group).row(), filtered_);
      const Mask near = near_boundary(group, ghosts);
      if (!any(near)) return;
      const auto changed = corrected_filter<D>(setup_, group).row();
      auto row = load<Filtered<D>::column.count>(filtered_, group.self());
      for (std::size_t c = 0; c < row.size(); ++c) row[c] = select(near, changed[c], row[c]);
      group.store(row, filtered_);
    });
  }

  bool holds_weights() const {
    return Discretization::can_keep_wide_weights(D) && setup_.holds_positions() &&
           setup_.method.volume == Volume::mass;
  }

  bool corrects_anisotropy() const {
    const Method& method = setup_.method;
    return D > 1 && method.gradient == Gradient::renormalized && setup_.sums_laplacian() &&
           setup_.has_viscosity();
  }

  const Discretization& setup_;
  double noise_decay_;
  Records volumes_, filtered_;
  Records anisotropy_;  ///< ε of each particle, through a step
  bool filter_sums_M_ = false;
  HeldKernel<D> w_, phi_, phi_slope_;
  KernelSums<D, true> sums_;
};

SPHI_END_VECTOR_CODE
