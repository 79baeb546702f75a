#pragma once

#include <fmt/format.h>

#include <sphi/error.hpp>

#include "solver/boundaries/boundary.hpp"

namespace sphi::solver {

/// The sides of the domain that are not periodic. A particle that passes one by more than Δx is
/// removed and counted.
class DomainEdge final : public Boundary {
 public:
  static bool is_in(const Settings& settings) {
    return std::ranges::count(settings.domain.periodic, true) < settings.domain.dim;
  }

  explicit DomainEdge(const BoundarySetting& setting)
      : solids_(setting.solids), exchange_(setting.slots.neighborhood().exchange()) {}

  void end_step(State& state) override {
    const Fields& fields = state.particles.fields;
    const auto leaves = [&](std::size_t i) {
      return !solids_.in_domain(fields.x(i), solids_.domain().spacing);
    };
    if (!exchange_.any(parallel_any(fields.size(), leaves))) return;
    std::vector<std::uint32_t> kept;
    for (std::uint32_t i = 0; i < fields.size(); ++i) {
      if (!leaves(i)) kept.push_back(i);
    }
    if (!exchange_.any(!kept.empty())) {
      throw RunError(fmt::format("every particle has left the domain by t = {:g}", state.time));
    }
    state.lost_particles += exchange_.count(fields.size() - kept.size());
    state.particles = state.particles.select(kept);
  }

 private:
  const Solids& solids_;
  const Exchange& exchange_;
};

}  // namespace sphi::solver
