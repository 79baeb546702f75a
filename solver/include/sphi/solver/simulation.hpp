#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <sphi/filters/table.hpp>
#include <sphi/solver/case.hpp>
#include <string>
#include <utility>
#include <vector>

namespace sphi::solver {

/// The fluid particles at one time, by rising id. Components beyond the dimension are zero.
struct Snapshot {
  int dim = 0;
  double time = 0;
  std::vector<std::int64_t> id;
  std::vector<std::array<double, 3>> position, velocity;
  std::vector<double> pressure, density, mass;
};

/// A row of one of a run's CSV files, without the time.
using NamedValues = std::vector<std::pair<std::string, double>>;

class Engine;

/// A case in progress, in memory. It writes no file.
class Simulation {
 public:
  /// Throws InputError if the case and the table do not fit together.
  Simulation(const Case& source, const filters::FilterTable& table);
  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;
  ~Simulation();

  /// Steps until exactly this time. Throws RunError if the run diverges.
  void advance_to(double time);

  /// Takes one step, which is shortened if it would pass `until`.
  void step(double until);

  /// What is doubtful in the case's particle files, such as columns that are not used.
  const std::vector<std::string>& warnings() const;

  double time() const;
  std::uint64_t steps() const;
  Snapshot snapshot() const;

  /// The present rows of history.csv, probes.csv and forces.csv. A dry probe is not a number.
  NamedValues history() const;
  NamedValues probes();
  NamedValues forces();

 private:
  std::unique_ptr<Engine> engine_;
};

}  // namespace sphi::solver
