#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/base/geometry.hpp"
#include "solver/base/records.hpp"
#include "solver/space/cell_grid.hpp"

namespace sphi::solver {

/// The fluid of all ranks, for which each of them lays out the same grid.
struct Census {
  Box bounds;
  std::uint64_t count = 0;
};

/// The particles and their periodic images, each in a slot of one cell grid. Nothing else in the
/// solver knows of images: pair loops see slots, and call refresh() after writing to their own.
class Halo {
 public:
  /// Gives a slot to each point, and to each image within `radius` of the box. `points` is work
  /// space: it is left wrapped into the box, with the images appended. The first points are the
  /// fluid particles of these ids: `own` of this rank, and then its guests from other ranks. The
  /// rest are fixed.
  void build(const Domain& domain, std::vector<Point>& points, double radius,
             std::span<const std::uint64_t> id, std::size_t own, const Census& census);

  /// For points that are all alike, and all in this process.
  void build(const Domain& domain, std::vector<Point>& points, double radius);

  /// Leaves the first of the fixed points out of later searches of the grid.
  void hide_fixed(std::size_t count) {
    for (const std::uint32_t slot : fixed_slots_) {
      if (particle(slot) < fluid_points() + count) grid_.hide(slot);
    }
  }

  const CellGrid& grid() const { return grid_; }
  std::size_t slots() const { return grid_.size(); }

  /// The own particles and the guests.
  std::size_t fluid_points() const { return slot_of_particle_.size(); }
  /// That of a particle or a guest itself, and not of an image.
  std::uint32_t slot_of(std::size_t particle) const { return slot_of_particle_[particle]; }
  /// Those of the own particles, neighbours side by side.
  std::span<const std::uint32_t> own_slots() const { return own_slots_; }
  /// The slots of the fixed points, and then of their images. They follow the points' order, in
  /// which a boundary keeps its own arrays.
  std::span<const std::uint32_t> fixed_slots() const { return fixed_slots_; }
  std::uint32_t particle(std::size_t slot) const { return copies_[slot].particle; }
  bool is_image(std::size_t slot) const { return grid_.order()[slot] != particle(slot); }

  bool has_offset(std::size_t slot) const {
    const auto& periods = copies_[slot].periods;
    return periods[0] != 0 || periods[1] != 0 || periods[2] != 0;
  }
  /// What to add to its particle's position to get a slot's.
  Point offset(std::size_t slot) const {
    const auto& periods = copies_[slot].periods;
    return {periods[0] * period_[0], periods[1] * period_[1], periods[2] * period_[2]};
  }

  /// Copies each fluid particle's row to its images.
  void refresh(Records& records) const;

 private:
  struct Copy {
    std::uint32_t particle;
    std::array<std::int16_t, 3> periods;
  };
  struct Image {
    std::uint32_t slot, own_slot;
  };

  void add_images(const Domain& domain, std::vector<Point>& points, double radius);
  void sort_own_by_height();

  Point period_{};
  CellGrid grid_;
  std::vector<Copy> unsorted_, copies_;
  std::vector<std::uint32_t> own_slots_, fixed_slots_, slot_of_particle_;
  std::vector<Image> images_;
};

}  // namespace sphi::solver
