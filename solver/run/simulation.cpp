#include <sphi/solver/simulation.hpp>

#include "solver/run/forces.hpp"
#include "solver/run/probes.hpp"
#include "solver/run/set_up.hpp"

namespace sphi::solver {

Simulation::Simulation(const Case& source, const filters::FilterTable& table)
    : engine_(std::make_unique<Engine>(set_up(source, table))) {}
Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::advance_to(double time) {
  while (engine_->state().time < time) engine_->step(time);
}

void Simulation::step(double until) {
  if (engine_->state().time < until) engine_->step(until);
}

NamedValues Simulation::history() const { return history_values(*engine_); }
NamedValues Simulation::probes() { return probe_values(*engine_); }
NamedValues Simulation::forces() { return force_values(*engine_); }

const std::vector<std::string>& Simulation::warnings() const {
  return engine_->settings().warnings;
}
double Simulation::time() const { return engine_->state().time; }
std::uint64_t Simulation::steps() const { return engine_->state().steps; }
Snapshot Simulation::snapshot() const { return engine_->snapshot(); }

}  // namespace sphi::solver
