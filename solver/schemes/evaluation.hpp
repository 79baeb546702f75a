// Runs the model over all particles with a scheme's operators, and joins it to the boundaries, the
// free surface and shifting.
#pragma once

#include <atomic>

#include "solver/schemes/free_surface.hpp"
#include "solver/schemes/frictionless_terms.hpp"
#include "solver/schemes/kernel_sums.hpp"
#include "solver/schemes/scheme.hpp"
#include "solver/schemes/surface_shifting.hpp"
#include "solver/schemes/surface_sums.hpp"
#include "solver/schemes/surface_terms.hpp"

SPHI_BEGIN_VECTOR_CODE

/// A scheme's operators derive from this class, and hide the parts that they need. They also give
///
///   Terms<D> terms(const Group&, const Particle<D>& i, Crowding<D>* crowding) const;
///
/// which adds each pair to `crowding`, unless that is null. They are made from the discretization
/// and from plain SPH's kernel W, which is held if there is a free surface.
template <int D>
struct Operators {
  static constexpr int dim = D;
  static constexpr bool tait = false;

  /// The passes over all particles that terms() rests on.
  void prepare(Slots& /*slots*/, Ghosts& /*ghosts*/, Ghosts::Condition /*condition*/,
               const Held& /*held*/) {}
  /// Finds what terms() reads through a step. θ is known by then.
  void hold(const Slots& /*slots*/, const Held& /*held*/) const {}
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
        surface_(setup),
        own_(setup, surface_.W),
        plain_(setup, surface_),
        surface_terms_(setup, surface_),
        frictionless_(setup) {}

  Tally first_rates(Slots& slots, Ghosts& ghosts, double flow_speed, Held& held,
                    Fields& rates) override {
    hold_and_prepare(slots, ghosts, flow_speed, held);
    if (shifts()) held.shift.resize(slots.particles(), D);
    if (withholds()) held.withheld.resize(slots.particles(), D);
    return over_groups(slots, rates, [&](const Group& group, const Particle<D>& i) {
      const Blend blend = Blend::at(setup_, held.blend, group);
      Crowding<D> crowding(setup_);
      const auto find_drift = [&](const Terms<D>* own) {
        Drift<D> drift{};
        if (shifts()) {
          drift.shift = shift(group, i, blend, crowding, own != nullptr ? own->stirring : 0.0);
          if (setup_.has_walls && !setup_.has_free_surface())
            drift.shift += shift_off_walls(group, i.x, ghosts);
          group.store(drift.shift.entries, held.shift, group.particles);
        }
        if (withholds()) {
          if (own != nullptr)
            drift.withheld = (blend.theta * blend.shifting) * own_.withheld(group, i, *own);
          group.store(drift.withheld.entries, held.withheld, group.particles);
        }
        return drift;
      };
      const bool sums_crowding = shifts() && !setup_.has_free_surface();
      return blended_rates(group, i, blend.theta, ghosts, sums_crowding ? &crowding : nullptr,
                           find_drift);
    });
  }

  Tally rates(Slots& slots, Ghosts& ghosts, const Held& held, Fields& rates) override {
    prepare(slots, ghosts, held);
    return over_groups(slots, rates, [&](const Group& group, const Particle<D>& i) {
      for (std::size_t lane = 0; lane < lanes && shifts(); ++lane)
        __builtin_prefetch(held.shift.row(group.particles[lane]));
      const auto held_drift = [&](const Terms<D>* /*own*/) {
        Drift<D> drift{};
        if (shifts()) drift.shift = {load<D>(held.shift, group.particles.data())};
        if (withholds()) drift.withheld = {load<D>(held.withheld, group.particles.data())};
        return drift;
      };
      return blended_rates(group, i, Blend::at(setup_, held.blend, group).theta, ghosts, nullptr,
                           held_drift);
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
      Mat<D> grad_u{};
      if (any(blend.theta > 0.0)) grad_u = blend.theta * own_.terms(group, i, nullptr).grad_u;
      if (any(blend.theta < 1.0))
        grad_u += (1.0 - blend.theta) * plain_.velocity_gradient(group, i);
      for (int c = 0; c < 3; ++c) {
        const int a = (c + 1) % 3;
        const int b = (c + 2) % 3;
        if (a >= D || b >= D) continue;
        store_component(group, grad_u[b][a] - grad_u[a][b], c, curl);
      }
    });
    return curl;
  }

  std::vector<Point> contact_rates(Slots& slots, Ghosts& ghosts, double flow_speed, Held& held,
                                   double lead) override {
    surface_terms_.hold(slots, ghosts, flow_speed, held);
    std::vector<Point> rates(slots.particles());
    for_each_group(slots, [&](const Group& group) {
      const auto i = Particle<D>::of(group);
      const Real theta = Blend::at(setup_, held.blend, group).theta;
      Vec<D> force = surface_terms_.contact(group).force(setup_, i.rho, theta, lead);
      for (int a = 0; a < D; ++a) store_component(group, i.inverse_rho * force[a], a, rates);
    });
    return rates;
  }

 private:
  struct Outcome {
    Rates<D> d_dt;
    Real lowered;  ///< 1 where a fit has lowered its degree
  };

  bool shifts() const { return setup_.method.shifting > 0; }
  bool withholds() const { return setup_.method.transport == Transport::blended; }

  /// δu. One compiled copy serves all, so lane mates change no bit.
  [[gnu::noinline, gnu::flatten]] Vec<D> shift(const Group& group, const Particle<D>& i,
                                               Blend blend, const Crowding<D>& crowding,
                                               Real stirring) const {
    if (!setup_.has_free_surface()) {
      return shifting_velocity(setup_, crowding.push(), i, stirring, setup_.fluid.sound_speed);
    }
    const Real strain = surface_terms_.rates(group).strain;
    return surface_shift(setup_, surface_, group, i, blend, strain, stirring);
  }

  void hold_and_prepare(Slots& slots, Ghosts& ghosts, double flow_speed, Held& held) {
    if (setup_.has_free_surface()) {
      surface_terms_.hold(slots, ghosts, flow_speed, held);
      plain_.hold(slots, surface_terms_.marks(), held);
    }
    own_.hold(slots, held);
    prepare(slots, ghosts, held);
  }

  /// Leaves the ghosts and the operators with the conditions as given. Near a boundary with
  /// friction, D is found first without it; see Ghosts::Condition.
  void prepare(Slots& slots, Ghosts& ghosts, const Held& held) {
    has_friction_ = ghosts.has_friction();
    if (has_friction_) {
      own_.prepare(slots, ghosts, Ghosts::Condition::frictionless, held);
      frictionless_.resize(slots.particles());
      for_each_group(slots, [&](const Group& group) {
        if (!any(near_boundary(group, ghosts))) return;
        if (!any(Blend::at(setup_, held.blend, group).theta > 0.0)) return;
        frictionless_.store(group, own_.terms(group, Particle<D>::of(group), nullptr));
      });
      ghosts.fill_flow(slots, Ghosts::Condition::as_given);
    }
    own_.prepare(slots, ghosts, Ghosts::Condition::as_given, held);
  }

  void meet_walls(const Group& group, const Ghosts& ghosts, Terms<D>& own) const {
    // The filtered pressure cannot stop one particle that runs into a wall.
    if (setup_.filters_ghosts() && !setup_.damps_velocity())
      own.damping.u = select(touches_wall(group, ghosts), 1.0, 0.0) * own.damping.u;
    if (!has_friction_) return;
    const Mask near = near_boundary(group, ghosts);
    if (any(near)) frictionless_.apply(group, near, own);
  }

  /// With a free surface the step is the longest that a lattice allows. Among its own images in a
  /// corner, a crowded particle would diffuse too fast for that.
  void soften_diffusion_at_walls(const Group& group, Terms<D>& own) const {
    const Real share = select(surface_.geometry[group].gap < 1.3 * setup_.domain.spacing, 0.5, 1.0);
    own.L_p *= share;
    own.L_rho *= share;
  }

  [[gnu::noinline, gnu::flatten]] Rates<D> plain_rates(const Group& group, const Particle<D>& given,
                                                       const Drift<D>& drift) const {
    Particle<D> i = given;
    return model_rates<true>(setup_, i, plain_.terms(group, i), drift);
  }

  /// θ of the scheme's rates, and 1 − θ of plain SPH's. drift_of() gets the scheme's terms, or null
  /// if no lane takes them.
  template <class DriftOf>
  Outcome blended_rates(const Group& group, const Particle<D>& i, Real theta, const Ghosts& ghosts,
                        Crowding<D>* crowding, const DriftOf& drift_of) {
    if (setup_.has_free_surface()) {
      prefetch(surface_terms_.rates(group));
      prefetch(surface_.geometry[group].gap);
    }
    Outcome outcome{};
    Drift<D> drift;
    if (any(theta > 0.0)) {
      Terms<D> own = own_.terms(group, i, crowding);
      if (setup_.has_ghosts()) meet_walls(group, ghosts, own);
      if (Own::tait && setup_.has_free_surface()) soften_diffusion_at_walls(group, own);
      drift = drift_of(&own);
      outcome = {model_rates<Own::tait>(setup_, i, own, drift),
                 select(theta > 0.0, own.lowered, 0.0)};
      if (setup_.method.remesh) {
        group.store(std::array{i.inverse_rho * dot(i.u, own.div_sigma)}, viscous_power_,
                    group.particles);
      }
    } else {
      drift = drift_of(nullptr);
    }
    if (!setup_.has_free_surface()) return outcome;
    Rates<D>& d_dt = outcome.d_dt;
    if (any(theta < 1.0)) d_dt = theta * d_dt + (1.0 - theta) * plain_rates(group, i, drift);
    d_dt = d_dt + surface_terms_.rates(group).of_fields(setup_.fluid, i);
    return outcome;
  }

  static void store(const Group& group, const Rates<D>& d_dt, Fields& rates) {
    constexpr FieldColumns to(D);
    std::array<Real, to.end> row;
#pragma GCC unroll 9
    for (int a = 0; a < D; ++a) {
      row[to.x + a] = d_dt.x[a];
      row[to.u + a] = d_dt.u[a];
    }
    row[to.rho] = d_dt.rho;
    row[to.p] = d_dt.p;
    scatter(row, rates.values().data(), to.end, group.particles.data(), group.count);
  }

  static void store_component(const Group& group, Real value, int axis,
                              std::span<Point> by_particle) {
    const auto by_lane = to_array(value);
    for (std::size_t lane = 0; lane < group.count; ++lane)
      by_particle[group.particles[lane]][axis] = by_lane[lane];
  }

  /// Stores the Outcome of work(group, particles) for each group.
  template <class Work>
  Tally over_groups(const Slots& slots, Fields& rates, const Work& work) {
    const std::size_t powers = setup_.method.remesh ? slots.particles() : 0;
    viscous_power_.resize(powers, 1);
    std::atomic<std::uint64_t> lowered_fits = 0;
    for_each_group(slots, [&](const Group& group) {
      for (const std::uint32_t k : group.particles) __builtin_prefetch(rates.row(k), 1);
      auto [d_dt, lowered] = work(group, Particle<D>::of(group));
      store(group, d_dt, rates);
      if (!any(lowered > 0.0)) return;
      const auto by_lane = to_array(lowered);
      lowered_fits += std::count(by_lane.begin(), by_lane.begin() + group.count, 1.0);
    });
    return {lowered_fits, {viscous_power_.row(0), powers}};
  }

  const Discretization& setup_;
  HeldSurface<D> surface_;
  Own own_;
  SurfaceSums<D> plain_;
  SurfaceTerms<D> surface_terms_;
  bool has_friction_ = false;
  FrictionlessTerms<D> frictionless_;
  Records viscous_power_;
};

template <template <int> class Own>
std::unique_ptr<Scheme> make_by_dimension(const Discretization& setup) {
  if (setup.domain.dim == 1) return std::make_unique<Evaluation<Own<1>>>(setup);
  if (setup.domain.dim == 2) return std::make_unique<Evaluation<Own<2>>>(setup);
  return std::make_unique<Evaluation<Own<3>>>(setup);
}

SPHI_END_VECTOR_CODE
