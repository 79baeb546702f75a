#pragma once

#include "solver/isa/dispatch.hpp"

namespace sphi::solver {

/// A scheme's rates for particles that meet no boundary and no source, outside any run.
class UnboundedRates {
 public:
  explicit UnboundedRates(Discretization discretization)
      : discretization_(std::move(discretization)),
        slots_({discretization_.domain, discretization_.interaction_radius(),
                vector_code(discretization_.method.simd).find_neighbors}),
        scheme_(make_scheme(discretization_)) {}

  Fields operator()(const Particles& particles) {
    Fields rates = particles.fields;
    slots_.neighborhood().search(rates, particles.id, {}, 0, 0);
    slots_.load(rates, particles.mass);
    Ghosts none;
    Held held;
    held.body_force.resize(rates.size(), rates.dim());
    scheme_->first_rates(slots_, none, norm(velocity_range(rates).size()) / 2, held, rates);
    return rates;
  }

  const Discretization& discretization() const { return discretization_; }

 private:
  Discretization discretization_;
  Slots slots_;
  std::unique_ptr<Scheme> scheme_;
};

}  // namespace sphi::solver
