// Runs the model over all particles with a scheme's operators, and joins it to the boundaries, the
// free surface and shifting.
#pragma once

#include <atomic>

#include "solver/schemes/free_surface.hpp"
#include "solver/schemes/kernel_sums.hpp"
#include "solver/schemes/scheme.hpp"
#include "solver/schemes/surface_sums.hpp"
#include "solver/schemes/surface_terms.hpp"

SPHI_BEGIN_VECTOR_CODE

/// A scheme's operators derive from this class, and hide the parts that they need. They also give
///
///   Terms<D> terms(const Group&, const Particle<D>& i, const Held&, Crowding<D>* crowding) const;
///
/// which adds each pair to `crowding`, unless that is null.
template <int D>
struct Operators {
  static constexpr int dim = D;
  static constexpr bool tait = false;

  /// The passes over all particles that terms() rests on.
  void prepare(Slots& /*slots*/, Ghosts& /*ghosts*/, Ghosts::Condition /*condition*/,
               const Held& /*held*/) {}
  /// Finds what terms() reads of `held`.
  void hold(const Slots& /*slots*/, Held& /*held*/) const {}
  /// β u′
  Vec<D> withheld(const Group& /*group*/, const Particle<D>& /*i*/, const Terms<D>& /*t*/) const {
    return {};
  }
};

template <class Own, int D = Own::dim>
class Evaluation final : public Scheme {
 public:
  explicit Evaluation(const Discretization& setup)
      : setup_(setup),
        own_(setup),
        plain_slope_(setup.plain_filter().w_slope),
        plain_(setup, plain_slope_),
        surface_terms_(setup, plain_slope_) {}

  Tally first_rates(Slots& slots, Ghosts& ghosts, double flow_speed, Held& held,
                    Fields& rates) override {
    hold_and_prepare(slots, ghosts, flow_speed, held);
    if (shifts()) held.shift.resize(slots.particles(), D);
    if (withholds()) held.withheld.resize(slots.particles(), D);
    return over_groups(
        slots, held, rates, [&](const Group& group, const Particle<D>& i, Blend blend) {
          Crowding<D> crowding(setup_);
          Shares terms = shares(group, i, blend, ghosts, held, shifts() ? &crowding : nullptr);
          Drift<D> drift{};
          if (shifts()) {
            drift.shift = shift(group, i, blend, crowding, terms.own.stirring, held);
            group.store(drift.shift.entries, held.shift, group.particles);
          }
          if (withholds()) {
            drift.withheld = (blend.theta * blend.shifting) * own_.withheld(group, i, terms.own);
            group.store(drift.withheld.entries, held.withheld, group.particles);
          }
          return store_rates(group, i, blend, terms, drift, held, rates);
        });
  }

  Tally rates(Slots& slots, Ghosts& ghosts, const Held& held, Fields& rates) override {
    prepare(slots, ghosts, held);
    return over_groups(slots, held, rates,
                       [&](const Group& group, const Particle<D>& i, Blend blend) {
                         Shares terms = shares(group, i, blend, ghosts, held, nullptr);
                         Drift<D> drift{};
                         if (shifts()) drift.shift = {load<D>(held.shift, group.particles.data())};
                         if (withholds())
                           drift.withheld = {load<D>(held.withheld, group.particles.data())};
                         return store_rates(group, i, blend, terms, drift, held, rates);
                       });
  }

  void end_step(Fields& fields) const override {
    if (!setup_.on_tait_curve) return;
    parallel_for(fields.size(),
                 [&](std::size_t i) { fields.p(i) = setup_.fluid.pressure_at(fields.rho(i)); });
  }

  std::vector<Point> vorticity(Slots& slots, Ghosts& ghosts, double flow_speed,
                               Held& held) override {
    hold_and_prepare(slots, ghosts, flow_speed, held);
    std::vector<Point> curl(slots.particles());
    for_each_group(slots, [&](const Group& group) {
      const Blend blend = Blend::at(setup_, held.blend, group);
      const auto i = Particle<D>::of(group);
      Mat<D> grad_u = blend.theta * sum_shares(group, i, blend, held, nullptr).own.grad_u;
      if (any(blend.theta < 1.0))
        grad_u += (1.0 - blend.theta) * plain_.velocity_gradient(group, i);
      for (int c = 0; c < 3; ++c) {
        const int a = (c + 1) % 3;
        const int b = (c + 2) % 3;
        if (a >= D || b >= D) continue;
        const auto by_lane = to_array(grad_u[b][a] - grad_u[a][b]);
        for (std::size_t lane = 0; lane < group.count; ++lane)
          curl[group.particles[lane]][c] = by_lane[lane];
      }
    });
    return curl;
  }

 private:
  /// A particle takes θ of its scheme's rates, and 1 − θ of plain SPH's.
  struct Shares {
    Terms<D> own, plain;
  };

  bool shifts() const { return setup_.method.shifting > 0; }
  bool withholds() const { return setup_.method.transport == Transport::blended; }

  /// δu. With a free surface its limit follows the local strain, so that still water stays still
  /// and a rigid drop is left alone.
  Vec<D> shift(const Group& group, const Particle<D>& i, Blend blend, const Crowding<D>& crowding,
               Real stirring, const Held& held) const {
    if (!setup_.has_free_surface()) {
      return shifting_velocity(setup_, crowding, i, stirring, setup_.fluid.sound_speed);
    }
    const Real speed =
        setup_.domain.spacing * SurfaceRates<D>::at(held.surface_rates, group).strain;
    return blend.shifting * shifting_velocity(setup_, crowding, i, blend.theta * stirring, speed) +
           SurfaceGeometry<D>::at(held.geometry, group).spacing;
  }

  void hold_and_prepare(Slots& slots, Ghosts& ghosts, double flow_speed, Held& held) {
    if (setup_.has_free_surface()) surface_terms_.hold(slots, ghosts, flow_speed, held);
    own_.hold(slots, held);
    prepare(slots, ghosts, held);
  }

  /// Leaves the ghosts and the operators with the conditions as given. Near a boundary with
  /// friction, D is found first without it; see Ghosts::Condition.
  void prepare(Slots& slots, Ghosts& ghosts, const Held& held) {
    if (setup_.has_free_surface()) plain_.prepare(slots, held);
    if (ghosts.has_friction()) {
      own_.prepare(slots, ghosts, Ghosts::Condition::frictionless, held);
      divergence_.resize(slots.particles(), 2 + D);
      for_each_group(slots, [&](const Group& group) {
        if (!any(near_boundary(group, ghosts))) return;
        Shares terms = sum_shares(group, Particle<D>::of(group),
                                  Blend::at(setup_, held.blend, group), held, nullptr);
        std::array<Real, 2 + D> row{terms.own.D, terms.plain.D};
        std::ranges::copy(terms.own.grad_D.entries, row.begin() + 2);
        group.store(row, divergence_, group.particles);
      });
      ghosts.fill_flow(slots, Ghosts::Condition::as_given);
    }
    own_.prepare(slots, ghosts, Ghosts::Condition::as_given, held);
  }

  /// A share that no lane takes stays zero. Each lane's crowding comes from a loop that its own θ
  /// picks, so that no bit depends on the other lanes.
  Shares sum_shares(const Group& group, const Particle<D>& i, Blend blend, const Held& held,
                    Crowding<D>* crowding) const {
    const Mask takes_own = blend.theta > 0.0;
    Shares terms{any(takes_own) ? own_.terms(group, i, held, crowding) : Terms<D>{}, {}};
    if (!any(blend.theta < 1.0)) return terms;
    Crowding<D> plain_crowding(setup_);
    terms.plain = plain_.terms(group, i, held, crowding != nullptr ? &plain_crowding : nullptr);
    if (crowding != nullptr) crowding->keep_or_take(takes_own, plain_crowding);
    return terms;
  }

  Shares shares(const Group& group, const Particle<D>& i, Blend blend, const Ghosts& ghosts,
                const Held& held, Crowding<D>* crowding) const {
    Shares terms = sum_shares(group, i, blend, held, crowding);
    if (!ghosts.has_friction()) return terms;
    const Mask near = near_boundary(group, ghosts);
    if (!any(near)) return terms;
    auto row = load<2 + D>(divergence_, group.particles.data());
    terms.own.D = select(near, row[0], terms.own.D);
    terms.plain.D = select(near, row[1], terms.plain.D);
    for (int a = 0; a < D; ++a) {
      terms.own.damping.u[a] += select(near, setup_.wall_sound_damping() * row[2 + a], 0.0);
    }
    return terms;
  }

  /// Returns the lanes whose fit has lowered its degree.
  Real store_rates(const Group& group, const Particle<D>& i, Blend blend, const Shares& terms,
                   const Drift<D>& drift, const Held& held, Fields& rates) {
    Rates<D> d_dt = model_rates<Own::tait>(setup_, i, terms.own, drift);
    if (any(blend.theta < 1.0)) {
      d_dt = blend.theta * d_dt +
             (1.0 - blend.theta) * model_rates<true>(setup_, i, terms.plain, drift);
    }
    if (setup_.has_free_surface()) {
      d_dt = d_dt + SurfaceRates<D>::at(held.surface_rates, group).of_fields(setup_.fluid, i);
    }
    if (setup_.method.remesh) {
      group.store(std::array{i.inverse_rho * dot(i.u, terms.own.div_sigma)}, viscous_power_,
                  group.particles);
    }
    constexpr FieldColumns to(D);
    std::array<std::array<double, lanes>, to.end> columns;
    for (int a = 0; a < D; ++a) {
      columns[to.x + a] = to_array(d_dt.x[a]);
      columns[to.u + a] = to_array(d_dt.u[a]);
    }
    columns[to.rho] = to_array(d_dt.rho);
    columns[to.p] = to_array(d_dt.p);
    for (std::size_t lane = 0; lane < group.count; ++lane) {
      double* row = &rates.values()[group.particles[lane] * to.end];
      for (std::size_t c = 0; c < to.end; ++c) row[c] = columns[c][lane];
    }
    return select(blend.theta > 0.0, terms.own.lowered, 0.0);
  }

  /// Calls work(group, particles, blend) for each group, and counts the fits that it returns.
  template <class Work>
  Tally over_groups(const Slots& slots, const Held& held, Fields& rates, const Work& work) {
    const std::size_t powers = setup_.method.remesh ? slots.particles() : 0;
    viscous_power_.resize(powers, 1);
    std::atomic<std::uint64_t> lowered_fits = 0;
    for_each_group(slots, [&](const Group& group) {
      for (const std::uint32_t k : group.particles) __builtin_prefetch(rates.row(k), 1);
      const Real lowered =
          work(group, Particle<D>::of(group), Blend::at(setup_, held.blend, group));
      if (!any(lowered > 0.0)) return;
      const auto by_lane = to_array(lowered);
      lowered_fits += std::count(by_lane.begin(), by_lane.begin() + group.count, 1.0);
    });
    return {lowered_fits, {viscous_power_.row(0), powers}};
  }

  const Discretization& setup_;
  Own own_;
  Profile plain_slope_;
  SurfaceSums<D> plain_;
  SurfaceTerms<D> surface_terms_;
  Records divergence_;  ///< without friction, by particle: the scheme's, plain SPH's, and ∇D
  Records viscous_power_;
};

template <template <int> class Own>
std::unique_ptr<Scheme> make_by_dimension(const Discretization& setup) {
  if (setup.domain.dim == 1) return std::make_unique<Evaluation<Own<1>>>(setup);
  if (setup.domain.dim == 2) return std::make_unique<Evaluation<Own<2>>>(setup);
  return std::make_unique<Evaluation<Own<3>>>(setup);
}

SPHI_END_VECTOR_CODE
