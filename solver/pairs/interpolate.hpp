#pragma once

#include "solver/pairs/ideal_fit.hpp"
#include "solver/pairs/lanes.hpp"
#include "solver/pairs/polynomial_fit.hpp"
#include "solver/pairs/profile_lanes.hpp"
#include "solver/space/interpolator.hpp"

SPHI_BEGIN_VECTOR_CODE

/// Calls work(group) for groups of points that are not particles; `own` holds their numbers.
template <class Work>
void for_each_point_group(const Slots& slots, const NeighborList& list, std::size_t count,
                          std::size_t grain, const Work& work) {
  parallel_ranges(count, grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t first = begin; first < end; first += lanes) {
      Group group{slots, {}, {}, std::min(lanes, end - first), list.rows(first)};
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        group.own[lane] = static_cast<std::uint32_t>(std::min(first + lane, end - 1));
      }
      work(group);
    }
  });
}

/// point(k) for each of a group's own k.
template <int D, class PointOf>
Vec<D> points_of(const Group& group, const PointOf& point) {
  Vec<D> x;
  for (int a = 0; a < D; ++a) {
    std::array<double, lanes> coordinate;
    for (std::size_t lane = 0; lane < lanes; ++lane) coordinate[lane] = point(group.own[lane])[a];
    x[a] = from_array(coordinate);
  }
  return x;
}

/// A quadratic fit weighted with w. Where the fluid lies to one side of a point, the fit would
/// extrapolate; it then falls to a linear one, and to a mean.
template <int D>
class QuadraticInterpolator final : public Interpolator {
 public:
  explicit QuadraticInterpolator(const FilterPair& filters)
      : filters_(filters), ideal_(IdealFit::of(filters, D, 2)) {}

  void interpolate(const Slots& slots, const Interpolation& job, Records& results) const override {
    results.resize(job.points.size(), column.count);
    for_each_point_group(slots, job.list, job.points.size(), NeighborList::chunk_size,
                         [&](const Group& group) { interpolate_group(job, group, results); });
  }

  /// The fit about x to values(n, x_j − x), for the n-th neighbour j.
  template <class Values>
  PolynomialFit<D, 2, D + 2> fit(const Group& group, const Vec<D>& x, const Values& values) const {
    const ProfileLanes w(filters_.w);
    const double inverse_h = 1 / filters_.h;
    const auto sample = [&](std::size_t n) {
      Vec<D> offset = Particle<D>::at(group.slots, group.neighbor(n)).x - x;
      return Sample<D, D + 2>{inverse_h * offset, abs(w(norm(offset))), values(n, offset)};
    };
    constexpr double least_pivot_share = 0.05;
    return {group.rows.count, sample, ideal_.pivots.data(), least_pivot_share};
  }

 private:
  static constexpr InterpolatedColumns column{D};

  [[gnu::flatten]] void interpolate_group(const Interpolation& job, const Group& group,
                                          Records& results) const {
    std::array<Real, column.count> row{};
    if (group.rows.count > 0) {
      const double* columns = job.source.row(0) + job.first_column;
      const auto flow =
          fit(group, points_of<D>(group, [&](std::size_t k) { return job.points[k]; }),
              [&](std::size_t n, const Vec<D>& /*offset*/) {
                return Vec<D + 2>{gather<D + 2>(columns, job.source.width(), group.neighbor(n))};
              });
      for (int c = 0; c < D + 2; ++c) row[c] = flow.value()[c];
      row[column.found] = flow.degree() + 1.0;
    }
    group.store(row, results);
  }

  const FilterPair& filters_;
  IdealFit ideal_;
};

SPHI_END_VECTOR_CODE
