#pragma once

#include "solver/boundaries/boundary.hpp"
#include "solver/boundaries/flow_values.hpp"
#include "solver/boundaries/lanes_of_opening.hpp"
#include "solver/boundaries/point_search.hpp"
#include "solver/boundaries/readings.hpp"

namespace sphi::solver {

/// p and ρ_0 c_0 u_out, summed over a face's lanes with their areas, at 1, 2, … spacings inside it.
/// The pressure is less the given one.
struct SectionSums {
  std::vector<double> p, flux;
  double area = 0;
};

/// One opening: the fluid in front of it, and the values of its ghosts. docs/openings.md has the
/// equations.
class OpenFace {
 public:
  OpenFace(const BoundarySetting& setting, std::size_t index);

  /// What a plane wave adds to the pressure and to the outward velocity.
  struct Sound {
    double p = 0, u = 0;
  };
  /// For a ghost at the depth d, which reads the fluid at the height m.
  using SoundAt = std::function<Sound(double d, double m)>;

  const Opening& opening() const { return opening_; }
  const std::vector<Lane>& lanes() const { return lanes_; }
  int layers() const { return layers_; }

  /// The buffer at t = 0.
  Buffer first_buffer() const;
  /// Takes the buffer's points as its ghosts, and appends them to those of the earlier openings.
  void place(const Buffer& buffer, std::vector<Point>& ghosts);

  void watch(Territory& territory) const;
  void find_fluid(const Slots& slots);
  /// Reads the sections in front of the lanes. It needs no ghost.
  void read_sections(const Slots& slots, double time);
  const SectionSums& sums() const { return sums_; }
  /// The volume that the given velocity lets in, in unit time.
  double given_inflow() const;

  /// These need the ghosts of the earlier openings.
  void fill_flow(Slots& slots, SoundAt sound);
  void fill_stress(const Slots& slots, Records& rows);

  /// Moves the buffer's points for a time dt, and adds and drops some at its far end. Those that
  /// cross the face become particles, on the rank in whose part they are.
  void advance(Buffer& buffer, double dt, Particles& particles) const;

 private:
  /// The fluid in front of a ghost, and what is given on the face between.
  struct Column {
    FlowValues mirror, given;
    double pressure_slope;  ///< inwards, along the nearest lane
  };

  GhostRange range(const Slots& slots) const;
  double mirror_height(double depth) const { return std::clamp(depth, dx_, deep_height()); }
  double deep_height() const { return (1 + layers_) * dx_; }
  void sum_sections();
  FlowValues given_at(const Point& x) const;
  FlowValues flow_in(const Records& values, std::size_t row) const;
  Column column(std::size_t ghost) const;
  double inward_pressure_slope(const Point& s) const;
  std::size_t nearest_lane(const Point& x) const;
  FlowValues extend(const Column& column, double depth) const;

  const Settings& settings_;
  const Opening& opening_;
  const Solids& solids_;
  const Sides& sides_;
  const Interpolator& interpolator_;
  const Exchange& exchange_;
  double dx_;
  double viscosity_;
  int layers_;         ///< in the support
  int buffer_layers_;  ///< more, if the wide fits of walls reach into it
  std::vector<Lane> lanes_, edge_lanes_;
  PointSearch lane_search_;

  std::size_t first_ghost_ = 0;  ///< among those of all openings
  std::vector<Point> x_;         ///< of the ghosts: the buffer's, and then those of the edges
  std::vector<double> volume_;
  std::vector<std::size_t> lane_of_;
  Readings mirrors_;
  Readings sections_;  ///< `heights_` for each lane, a spacing apart up to deep_height()
  std::size_t heights_;
  Records at_mirrors_, at_sections_, derived_mirrors_;

  double time_ = 0;
  std::vector<FlowValues> given_;   ///< for each ghost
  std::vector<double> lane_speed_;  ///< outwards
  std::vector<double> lane_slope_;  ///< of the pressure, inwards
  SectionSums sums_;
  SoundAt sound_;
};

}  // namespace sphi::solver
