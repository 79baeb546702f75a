#pragma once

#include "solver/boundaries/sound_outlets.hpp"

namespace sphi::solver {

/// The faces through which the fluid passes. Beyond each lies a buffer of ghosts. A ghost that
/// crosses the face becomes a particle, and a particle a ghost.
class Openings final : public Boundary {
 public:
  static bool is_in(const Settings& settings) { return !settings.openings.empty(); }

  explicit Openings(const BoundarySetting& setting);

  void fill_stress(const Slots& slots, Records& rows) override;

  void watch(const Slots& slots, Territory& territory) const override;
  void find_fluid(const Slots& slots) override;
  /// Also fills the ghosts' slots, which the walls then read.
  void read_fluid(const Slots& slots, double time) override;
  double sweep() const override;
  void end_step(State& state) override;

 private:
  static std::vector<OpenFace> faces_of(const BoundarySetting& setting);
  void place_ghosts(const State& state);
  void take_leavers(State& state) const;

  const Settings& settings_;
  Slots& slots_;
  std::vector<OpenFace> faces_;
  SoundOutlets outlets_;
  double time_of_buffers_;
};

}  // namespace sphi::solver
