// The fluid's fields at points that are not particles: the walls' mirror points, and probes.
#pragma once

#include "solver/operators/lanes.hpp"
#include "solver/operators/polynomial_fit.hpp"
#include "solver/operators/profile_lanes.hpp"

SPHI_BEGIN_VECTOR_CODE

/// A quadratic fit weighted with w. Where the fluid lies to one side of a point, the fit would
/// extrapolate; it then falls to a linear one, and to a mean.
template <int D>
[[gnu::flatten]] void interpolate_lanes(const Workspace& workspace, const Interpolation& job,
                                        std::size_t first, Records& results) {
  Group group{{}, {}, std::min(lanes, job.points.size() - first), job.list.rows(first)};
  Vec<D> x;
  for (int a = 0; a < D; ++a) {
    std::array<double, lanes> coordinate;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      group.own[lane] = static_cast<std::uint32_t>(first + std::min(lane, group.count - 1));
      coordinate[lane] = job.points[group.own[lane]][a];
    }
    x[a] = from_array(coordinate);
  }

  std::array<Real, D + 3> row{};
  if (group.rows.count > 0) {
    const ProfileLanes w(workspace.filters.w);
    const double inverse_h = 1 / workspace.filters.h;
    const double* columns = job.source.row(0) + job.first_column;
    const auto sample = [&](std::size_t n) {
      Vec<D> offset = Particle<D>::at(workspace, group.neighbor(n)).x - x;
      return Sample<D, D + 2>{inverse_h * offset,
                              abs(w(norm(offset))),
                              {gather<D + 2>(columns, job.source.width(), group.neighbor(n))}};
    };
    constexpr double least_pivot_share = 0.05;
    const PolynomialFit<D, 2, D + 2> fit(
        group.rows.count, sample, workspace.ideal_quadratic.pivots.data(), least_pivot_share);
    for (int c = 0; c < D + 2; ++c) row[c] = fit.value()[c];
    row[D + 2] = fit.degree() + 1.0;
  }
  group.store(row, results);
}

template <int D>
void interpolate(const Workspace& workspace, const Interpolation& job, Records& results) {
  results.resize(job.points.size(), D + 3);
  parallel_ranges(job.points.size(), NeighborList::chunk_size,
                  [&](std::size_t begin, std::size_t end) {
                    for (std::size_t first = begin; first < end; first += lanes) {
                      interpolate_lanes<D>(workspace, job, first, results);
                    }
                  });
}

SPHI_END_VECTOR_CODE
