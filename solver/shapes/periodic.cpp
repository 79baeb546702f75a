#include "solver/shapes/periodic.hpp"

#include "solver/shapes/box_tree.hpp"

namespace sphi::solver {
namespace {

/// A shape that is longer than this many periods is cut to the box instead.
constexpr double most_periods = 4;

class PeriodicRegion final : public Region {
 public:
  PeriodicRegion(std::shared_ptr<const Region> shape, const std::array<bool, 3>& axes)
      : Region(shape->domain()),
        shape_(std::move(shape)),
        repeating_(domain()),
        bounds_(shape_->bounds(domain().box)) {
    repeating_.periodic = axes;
    for (int a = 0; a < domain().dim; ++a) {
      if (axes[a]) repeat_along(a);
    }
    std::ranges::copy_if(shifts_, std::back_inserter(in_box_), [&](const Point& shift) {
      for (int a = 0; a < domain().dim; ++a) {
        const double gap = std::abs(bounds_.center()[a] + shift[a] - domain().box.center()[a]) -
                           (bounds_.size()[a] + domain().box.size()[a]) / 2;
        if (axes[a] && gap > probe()) return false;
      }
      return true;
    });
  }

  bool contains(const Point& x) const override {
    const Point wrapped = repeating_.wrap(x);
    return std::ranges::any_of(
        in_box_, [&](const Point& shift) { return shape_->contains(wrapped - shift); });
  }

  std::vector<Foot> feet(const Point& x, double reach) const override {
    std::vector<Foot> all;
    for (const Point& seen : views_of(x, reach)) {
      for (Foot foot : shape_->feet(seen, reach)) {
        foot.x = x + (foot.x - seen);
        if (!contains(foot.x + probe() * foot.normal)) all.push_back(foot);
      }
    }
    return all;
  }

  /// A way out of one image may end in the next, and the caller goes on from there.
  std::vector<Point> crossings(const Point& x, double reach) const override {
    const bool inside = contains(x);
    std::vector<Point> all;
    for (const Point& seen : views_of(x, inside ? probe() : reach)) {
      if (shape_->contains(seen) != inside) continue;
      for (const Point& across : shape_->crossings(seen, reach)) all.push_back(x + (across - seen));
    }
    return all;
  }

  std::vector<SurfaceSample> surface(const Box& window) const override {
    std::vector<SurfaceSample> all;
    std::vector<Point> earlier;
    for (const Point& shift : in_box_) {
      const std::optional<Box> part = part_to_sample(window, shift);
      if (!part) continue;
      for (SurfaceSample sample : shape_->surface(*part)) {
        sample.x = sample.x + shift;
        const Point below = sample.x - probe() * sample.normal;
        const auto holds = [&](const Point& other) { return shape_->contains(below - other); };
        if (contains(sample.x + probe() * sample.normal) || std::ranges::any_of(earlier, holds)) {
          continue;
        }
        sample.x = domain().wrap(sample.x);
        all.push_back(sample);
      }
      earlier.push_back(shift);
    }
    return all;
  }

  std::span<const Point> file_points() const override { return shape_->file_points(); }
  Lattice fluid_lattice() const override { return shape_->fluid_lattice(); }
  Box bounds(const Box& window) const override { return shape_->bounds(window); }
  Box fitted_box(const Box& window) const override { return shape_->fitted_box(window); }

 private:
  /// A step that leaves a face for certain.
  double probe() const { return std::max(1e-5 * domain().spacing, 4 * overshoot()); }

  /// Adds the images that touch the box and one more on each side, the most central one first.
  void repeat_along(int a) {
    const double period = domain().box.size()[a];
    if (bounds_.size()[a] > most_periods * period) return;
    const double central = std::round((domain().box.center()[a] - bounds_.center()[a]) / period);
    home_[a] = central * period;
    const int last = static_cast<int>(std::ceil(bounds_.size()[a] / period / 2));
    std::vector<Point> shifts;
    for (int k = 0; k <= 2 * last; ++k) {
      const int periods = k % 2 == 0 ? k / 2 : -(k + 1) / 2;
      for (const Point& shift : shifts_)
        shifts.emplace_back(shift)[a] = (central + periods) * period;
    }
    shifts_ = std::move(shifts);
  }

  /// x as each image within `reach` sees it.
  std::vector<Point> views_of(const Point& x, double reach) const {
    const Point wrapped = repeating_.wrap(x);
    std::vector<Point> views;
    for (const Point& shift : shifts_) {
      Point clamped = wrapped - shift;
      for (int a = 0; a < 3; ++a) {
        if (!repeating_.periodic[a]) clamped[a] = bounds_.center()[a];
      }
      if (distance_to(bounds_, clamped) <= reach) views.push_back(wrapped - shift);
    }
    return views;
  }

  /// A shape that fits in a period is sampled in one piece, so that the edge leaves no seam. A
  /// longer one is sampled where each of its images lies in the box.
  std::optional<Box> part_to_sample(Box window, const Point& shift) const {
    for (int a = 0; a < domain().dim; ++a) {
      if (!repeating_.periodic[a]) continue;
      const bool fits = bounds_.size()[a] <= domain().box.size()[a] + probe();
      if (fits && shift[a] != home_[a]) return std::nullopt;
      window.min[a] = fits ? bounds_.min[a] - domain().spacing : domain().box.min[a] - shift[a];
      window.max[a] = fits ? bounds_.max[a] + domain().spacing : domain().box.max[a] - shift[a];
    }
    return window;
  }

  std::shared_ptr<const Region> shape_;
  Domain repeating_;  ///< periodic only along the axes with images
  Box bounds_;
  Point home_{};  ///< the shift of the most central image
  std::vector<Point> shifts_{Point{}};
  std::vector<Point> in_box_;  ///< the shifts of the images that touch the box
};

}  // namespace

std::shared_ptr<const Region> with_images(std::shared_ptr<const Region> shape,
                                          const std::array<bool, 3>& axes) {
  if (axes == std::array<bool, 3>{}) return shape;
  return std::make_shared<PeriodicRegion>(std::move(shape), axes);
}

}  // namespace sphi::solver
