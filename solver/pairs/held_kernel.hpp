// The loop over a group's neighbours while no particle moves. The first pass keeps each pair's
// weight, so that the others need neither its distance nor the kernel.
#pragma once

#include "solver/pairs/by_group.hpp"
#include "solver/pairs/pairs.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D>
struct HeldPair {
  LaneRows slots;  ///< of j
  Particle<D> j;
  Vec<D> x_ij;
  Real F;  ///< V_j times the radial function, which is K′(r)/r in sums of ∇K

  Vec<D> V_grad_K() const { return F * x_ij; }
};

/// Over all neighbours, fluid and ghosts.
template <int D>
struct KernelMoments {
  Mat<D> M;         ///< Σ V_j (x_j − x_i) ⊗ ∇K
  Vec<D> gradient;  ///< Σ V_j ∇K
};

enum class Reach { short_list, whole_list };

template <int D>
class HeldKernel {
 public:
  HeldKernel(Profile radial, Reach reach, bool keeps_moments)
      : radial_(std::move(radial)), reach_(reach), keeps_moments_(keeps_moments) {}

  /// After each search.
  void prepare(const Slots& slots) {
    weights_.lay_out_as(list_in(slots));
    if (keeps_moments_) moments_.resize(slots);
  }

  /// The first pass, whose visitors get each Pair.
  template <class... Visit>
  void hold(const Group& group, const Vec<D>& x_i, const Visit&... visits) {
    double* F = weights_.of(list_in(group.slots), group.first);
    if (keeps_moments_) prefetch(moments_[group]);
    KernelMoments<D> sum{};
    const auto keep = [&](const Pair<D>& pair) {
      prefetch_ahead(F, PairValues::bytes_ahead);
      store_lanes(pair.F, F);
      F += NeighborList::group_size;
    };
    const auto keep_and_add = [&](const Pair<D>& pair) {
      Vec<D> V_grad_K = pair.F * pair.x_ij;
      sum.M += outer(pair.x_ij, V_grad_K);
      sum.gradient += V_grad_K;
      keep(pair);
    };
    for_each_pair(reach_ == Reach::short_list ? group.nearby() : Group(group), x_i,
                  ProfileLanes(radial_), OnlyIf{!keeps_moments_, keep},
                  OnlyIf{keeps_moments_, keep_and_add}, visits...);
    if (keeps_moments_) moments_[group] = {-1.0 * from_lower(sum.M), sum.gradient};
  }

  /// In place of hold(), and without moments: a visitor for another kernel's first pass over the
  /// same list, in which a SecondKernel has left this one's `values`.
  auto keeper(const Group& group, const RunValues& values) {
    const NeighborList& list = list_in(group.slots);
    return [&values, F = weights_.of(list, group.first),
            first = list.rows(group.first).first](const Pair<D>& pair) {
      prefetch_ahead(F + (pair.slots - first), PairValues::bytes_ahead);
      store_lanes(values[pair.place], F + (pair.slots - first));
    };
  }

  /// Any later pass, whose visitor gets each HeldPair.
  template <class Visit>
  void for_each(const Group& group, Vec<D> x_i, const Visit& visit) const {
    const NeighborList& list = list_in(group.slots);
    const NeighborList::Rows rows = list.rows(group.first, lanes);
    const double* F = weights(group);
    const double* table = group.slots.rows().row(0);
    constexpr std::size_t stride = NeighborList::group_size;
    for (std::size_t k = 0; k < rows.count * stride; k += stride) {
      prefetch_ahead(F + k, PairValues::bytes_ahead);
      prefetch_list(rows.first + k);
      auto j = Particle<D>::at(table, rows.first + k);
      visit(HeldPair<D>{rows.first + k, j, x_i - j.x, load_lanes(F + k)});
    }
  }

  /// The F of the group's first pair. Those of the others follow as their slots do.
  const double* weights(const Group& group) const {
    return weights_.of(list_in(group.slots), group.first);
  }

  /// The Sum that add(pair, sum) leaves. It is a function of its own, as in Summing.
  template <class Sum, class Add>
  [[gnu::noinline, gnu::flatten]] Sum sum(const Group& group, const Vec<D>& x_i,
                                          const Add& add) const {
    Sum total{};
    for_each(group, x_i, [&](const HeldPair<D>& pair) { add(pair, total); });
    Sum result = total;  // else the loop would sum in the caller's memory
    return result;
  }

  bool keeps_moments() const { return keeps_moments_; }
  const KernelMoments<D>& moments(const Group& group) const { return moments_[group]; }

 private:
  const NeighborList& list_in(const Slots& slots) const {
    const Neighborhood& near = slots.neighborhood();
    return reach_ == Reach::short_list ? near.short_list() : near.list();
  }

  Profile radial_;
  Reach reach_;
  bool keeps_moments_;
  PairValues weights_;
  ByGroup<KernelMoments<D>> moments_;
};

SPHI_END_VECTOR_CODE
