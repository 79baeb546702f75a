#pragma once

#include "solver/boundaries/open_face.hpp"

namespace sphi::solver {

/// Lets plane sound waves out through the openings that give a pressure. Sound is the part of
/// their outflow that an incompressible flow could not have, so a slow flow meets the given
/// pressure. docs/openings.md has the equations.
class SoundOutlets {
 public:
  /// The faces must outlive this.
  SoundOutlets(const BoundarySetting& setting, std::span<const OpenFace> faces);

  /// Once the faces have read their sections. A run's first call sets State::steady_outflow.
  void listen(const Slots& slots);

  OpenFace::SoundAt sound_at(std::size_t face) const;

  /// Lets State::steady_outflow follow the flow for a time dt.
  void relax(double dt) const;

 private:
  /// Faces that take one wave together, and its two parts p ± ρ_0 c_0 u′ at 1, 2, … spacings
  /// inside.
  struct Outlet {
    std::vector<std::size_t> faces;
    double area = 0;
    std::vector<double> leaving{}, entering{};
    double slope = 0;  ///< the mean of the two parts', inwards
  };

  std::vector<double> incompressible_outflow(const Slots& slots) const;
  std::vector<double> first_steady_outflow(std::span<const double> expected) const;
  double flux_along_duct(const Slots& slots) const;
  SectionSums sums_of(const Outlet& outlet) const;

  const Settings& settings_;
  const Solids& solids_;
  const Bodies& bodies_;
  State& state_;
  std::span<const OpenFace> faces_;
  std::vector<Outlet> outlets_;  ///< two for a duct with a pressure at each end; else one, or none
};

}  // namespace sphi::solver
