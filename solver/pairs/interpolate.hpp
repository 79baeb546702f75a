#pragma once

#include "solver/pairs/ideal_fit.hpp"
#include "solver/pairs/lanes.hpp"
#include "solver/pairs/polynomial_fit.hpp"
#include "solver/pairs/profile_lanes.hpp"
#include "solver/space/interpolator.hpp"

SPHI_BEGIN_VECTOR_CODE

/// A quadratic fit weighted with w. Where the fluid lies to one side of a point, the fit would
/// extrapolate; it then falls to a linear one, and to a mean.
template <int D>
class QuadraticInterpolator final : public Interpolator {
 public:
  explicit QuadraticInterpolator(const FilterPair& filters)
      : filters_(filters), ideal_(IdealFit::of(filters, D, 2)) {}

  void interpolate(const Slots& slots, const Interpolation& job, Records& results) const override {
    results.resize(job.points.size(), column.count);
    parallel_ranges(job.points.size(), NeighborList::chunk_size,
                    [&](std::size_t begin, std::size_t end) {
                      for (std::size_t first = begin; first < end; first += lanes) {
                        interpolate_lanes(slots, job, first, results);
                      }
                    });
  }

 private:
  static constexpr InterpolatedColumns column{D};

  [[gnu::flatten]] void interpolate_lanes(const Slots& slots, const Interpolation& job,
                                          std::size_t first, Records& results) const {
    Group group{slots, {}, {}, std::min(lanes, job.points.size() - first), job.list.rows(first)};
    Vec<D> x;
    for (int a = 0; a < D; ++a) {
      std::array<double, lanes> coordinate;
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        group.own[lane] = static_cast<std::uint32_t>(first + std::min(lane, group.count - 1));
        coordinate[lane] = job.points[group.own[lane]][a];
      }
      x[a] = from_array(coordinate);
    }

    std::array<Real, column.count> row{};
    if (group.rows.count > 0) {
      const ProfileLanes w(filters_.w);
      const double inverse_h = 1 / filters_.h;
      const double* columns = job.source.row(0) + job.first_column;
      const auto sample = [&](std::size_t n) {
        Vec<D> offset = Particle<D>::at(slots, group.neighbor(n)).x - x;
        return Sample<D, D + 2>{inverse_h * offset,
                                abs(w(norm(offset))),
                                {gather<D + 2>(columns, job.source.width(), group.neighbor(n))}};
      };
      constexpr double least_pivot_share = 0.05;
      const PolynomialFit<D, 2, D + 2> fit(group.rows.count, sample, ideal_.pivots.data(),
                                           least_pivot_share);
      for (int c = 0; c < D + 2; ++c) row[c] = fit.value()[c];
      row[column.found] = fit.degree() + 1.0;
    }
    group.store(row, results);
  }

  const FilterPair& filters_;
  IdealFit ideal_;
};

SPHI_END_VECTOR_CODE
