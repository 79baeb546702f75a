#pragma once

#include <memory>

#include "solver/base/discretization.hpp"
#include "solver/boundaries/ghosts.hpp"

namespace sphi::solver {

/// What the first stage of a step finds and the others read, with a row for each particle. Each
/// changes as fast as the step is long, and stages that had their own would leave RK4 a low order.
struct Held {
  Records blend;       ///< θ: free_surface.hpp
  Records top_layer;   ///< 1 in it, and 0 below it and in spray
  Records body_force;  ///< b, which the caller gives if there is a free surface
  Records shift;       ///< δu: shifting.hpp
  Records withheld;    ///< β u′: transport.hpp
};

/// What an evaluation reports beside its rates.
struct Tally {
  std::uint64_t lowered_fits = 0;
  /// u·(∇·σ)/ρ of each particle, in a remeshed run. It holds until the next evaluation.
  std::span<const double> viscous_power;
};

/// The rates of all fields at all particles, without the body force and the sources. The slots
/// hold the fluid, and the ghosts without friction. schemes/all.hpp lists the schemes.
class Scheme {
 public:
  virtual ~Scheme() = default;

  /// `flow_speed` is half the spread of the velocities.
  virtual Tally first_rates(Slots& slots, Ghosts& ghosts, double flow_speed, Held& held,
                            Fields& rates) = 0;
  virtual Tally rates(Slots& slots, Ghosts& ghosts, const Held& held, Fields& rates) = 0;
  virtual void end_step(Fields& fields) const = 0;
  /// ∇×u of each particle, from the ∇u that first_rates() would find.
  virtual std::vector<Point> vorticity(Slots& slots, Ghosts& ghosts, double flow_speed,
                                       Held& held) = 0;
  /// What the walls' contact force would add to du/dt of each particle, `lead` from now. Only for a
  /// flow with walls and a free surface.
  virtual std::vector<Point> contact_rates(Slots& slots, Ghosts& ghosts, double flow_speed,
                                           Held& held, double lead) = 0;
};

struct SchemeEntry {
  SchemeTraits traits;
  /// The discretization must outlive the scheme.
  std::unique_ptr<Scheme> (*make)(const Discretization& discretization);
};

}  // namespace sphi::solver
