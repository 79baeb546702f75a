#pragma once

#include "solver/boundaries/boundary.hpp"

namespace sphi::solver {

/// Reads the fluid at the mirror points of the wet dummies, which it numbers as the slots do.
///
/// In a crevice a mirror point can lie in another wall, far from any particle. If not even a linear
/// fit is to be had there, the fluid is read at the dummy's surface point. A mean reads it at its
/// particles' centre.
class Mirrors {
 public:
  explicit Mirrors(const BoundarySetting& setting);

  /// Once the dummies have moved.
  void place();

  /// After each search.
  void find_fluid(const Slots& slots);

  /// Once the slots hold any stage.
  void weigh(const Slots& slots);

  /// Gives each dummy a row of InterpolatedColumns, from a flow in these columns of `source`.
  void read(const Slots& slots, const Records& source, std::size_t first_column, Records& results);

  /// The way from where a dummy's fluid is read to its mirror point.
  const Point& shortfall(std::size_t k) const { return shortfalls_[k]; }

  double radius() const { return radius_; }
  std::span<const Point> points() const { return points_; }
  const NeighborList& list() const { return list_; }

 private:
  enum class Room : char { unknown, enough, cramped };

  void find_points(std::span<const std::uint32_t> wet);
  bool reads_spare(std::size_t n) const;

  const Domain& domain_;
  const Solids& solids_;
  const Sides& sides_;
  const WeighingInterpolator& interpolator_;
  bool holds_weights_;
  double radius_;
  bool has_weights_ = false;
  std::vector<Room> room_;  ///< at the mirror point of each dummy, wet or dry
  std::vector<Point> points_;
  NeighborList list_;
  InterpolationWeights weights_;
  std::vector<Point> shortfalls_;
  std::vector<std::size_t> cramped_;  ///< the dummies whose mirror point is in a wall
  std::vector<Point> spare_points_;   ///< for each of those
  NeighborList spare_list_;
  InterpolationWeights spare_weights_;
  Records spare_;
};

}  // namespace sphi::solver
