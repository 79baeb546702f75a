// The fit by which a flow with walls is remeshed. docs/remeshing.md has the method.
#pragma once

#include "solver/base/discretization.hpp"
#include "solver/pairs/interpolate.hpp"

SPHI_BEGIN_VECTOR_CODE

/// The value at each point of a least-squares polynomial about it.
template <int D>
class Resampler final : public Interpolator {
 public:
  explicit Resampler(const Discretization& setup)
      : radius_(std::min(remeshing_fit_radius * setup.domain.spacing, setup.interaction_radius())),
        pivots_(wendland_pivots(D, degree)) {}

  void interpolate(const Slots& slots, const Interpolation& job, Records& results) const override {
    results.resize(job.points.size(), column.count);
    for_each_point_group(slots, job.list, job.points.size(), NeighborList::chunk_size,
                         [&](const Group& group) { resample(job, group, results); });
  }

 private:
  static constexpr int degree = remeshing_fit_degree;
  static constexpr InterpolatedColumns column{D};

  [[gnu::flatten]] void resample(const Interpolation& job, const Group& group,
                                 Records& results) const {
    Vec<D> x = points_of<D>(group, [&](std::size_t k) { return job.points[k]; });
    const double* columns = job.source.row(0) + job.first_column;
    const auto sample = [&](std::size_t n) {
      Vec<D> xi = (1 / radius_) * (Particle<D>::at(group.slots, group.neighbor(n)).x - x);
      Vec<D + 2> values{gather<D + 2>(columns, job.source.width(), group.neighbor(n))};
      const Real q = norm(xi);
      const Real s = max(1.0 - q, 0.0);
      return Sample<D, D + 2>{xi, s * s * s * s * (1.0 + 4.0 * q), values};  // Wendland C2
    };
    constexpr double least_pivot_share = 0.02;
    const PolynomialFit<D, degree, D + 2> fit(group.rows.count, sample, pivots_.data(),
                                              least_pivot_share);
    std::array<Real, column.count> row{};
    std::ranges::copy(fit.value().entries, row.begin());
    row[column.found] = fit.degree() + 1.0;
    group.store(row, results);
  }

  double radius_;
  std::vector<double> pivots_;
};

SPHI_END_VECTOR_CODE
