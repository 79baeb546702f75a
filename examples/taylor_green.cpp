// From a kernel's formula to a flow: makes the filter pair, asks how it will serve, and follows the
// decay of Taylor–Green vortices with it.
#include <cmath>
#include <exception>
#include <iostream>
#include <numbers>
#include <sphi/filters/make_table.hpp>
#include <sphi/solver/simulation.hpp>
#include <sphi/spectral/advice.hpp>

namespace {

double kinetic_energy(const sphi::solver::Snapshot& snapshot) {
  double energy = 0;
  for (std::size_t i = 0; i < snapshot.mass.size(); ++i) {
    for (const double u : snapshot.velocity[i]) energy += snapshot.mass[i] * u * u / 2;
  }
  return energy;
}

}  // namespace

int main() try {
  const auto table = sphi::filters::make_table("(1-q^2/4)^8", /*dim=*/2, /*order=*/1);

  const auto advice = sphi::spectral::advise(table, {.h_ratio = 2.5});
  std::cout << "neighbors: " << advice.neighbors.value() << '\n';

  const auto flow = sphi::solver::Case::load("taylor-green", {"constants.N=24", "block.jitter=0"});
  sphi::solver::Simulation simulation(flow, table);
  const double initial_energy = kinetic_energy(simulation.snapshot());
  simulation.advance_to(0.05);

  const double k = 2 * std::numbers::pi;
  const double nu = 0.01;
  std::cout << "energy left: " << kinetic_energy(simulation.snapshot()) / initial_energy << '\n'
            << "exact: " << std::exp(-4 * nu * k * k * simulation.time()) << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
