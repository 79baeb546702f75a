#pragma once

#include "solver/pairs/ideal_fit.hpp"
#include "solver/pairs/lanes.hpp"
#include "solver/pairs/polynomial.hpp"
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
      Group group{slots, {}, {}, std::min(lanes, end - first), list.rows(first, lanes), first};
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

/// How far a sum Σ c_j f_j may extrapolate. A mean has at most 1 of either.
struct ExtrapolationLimits {
  double gain = Box::far;      ///< Σ c_j²
  double leverage = Box::far;  ///< Σ w_j · Σ c_j²/w_j
};

/// A quadratic fit weighted with w. Where the fluid lies to one side of a point, the fit would
/// extrapolate; it then falls to a linear one, and to a mean.
template <int D>
class QuadraticInterpolator final : public WeighingInterpolator {
 public:
  /// weigh() also lowers the degree until it keeps to the limits.
  explicit QuadraticInterpolator(FilterPair filters, ExtrapolationLimits limits = {})
      : filters_(std::move(filters)), ideal_(IdealFit::of(filters_, D, 2)), limits_(limits) {}

  void interpolate(const Slots& slots, const Interpolation& job, Records& results) const override {
    results.resize(job.points.size(), column.count);
    for_each_point_group(slots, job.list, job.points.size(), group_grain(job.points.size()),
                         [&](const Group& group) { interpolate_group(job, group, results); });
  }

  void weigh(const Slots& slots, std::span<const Point> points, const NeighborList& list,
             InterpolationWeights& weights) const override {
    weights.found.resize(points.size(), 1);
    weights.shortfall.resize(points.size(), D);
    weights.c.lay_out_as(list);
    for_each_point_group(
        slots, list, points.size(), group_grain(points.size()), [&](const Group& group) {
          const Vec<D> x = points_of<D>(group, [&](std::size_t k) { return points[k]; });
          double* c = weights.c.of(list, group.first);
          const Real found = weigh_group(group, x, c);
          group.store(std::array{found}, weights.found);
          if (any(abs(found - 1.0) < 0.5))
            group.store(shortfall(group, x, c).entries, weights.shortfall);
        });
  }

  void sum(const Slots& slots, const Interpolation& job, const InterpolationWeights& weights,
           Records& results) const override {
    results.resize(job.points.size(), column.count);
    for_each_point_group(slots, job.list, job.points.size(), group_grain(job.points.size()),
                         [&](const Group& group) { sum_group(job, group, weights, results); });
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
    return {group.rows.count, sample, ideal_.pivots.data(), least_pivot_share};
  }

 private:
  static constexpr InterpolatedColumns column{D};
  static constexpr double least_pivot_share = 0.05;
  static constexpr std::size_t stride = NeighborList::group_size;

  /// c_j = w_j a(ξ_j), where the polynomial a has the coefficients A⁻¹ (1, 0, …, 0). Returns
  /// `found`.
  [[gnu::flatten]] Real weigh_group(const Group& group, Vec<D> x, double* c) const {
    if (group.rows.count == 0) return 0.0;
    const ProfileLanes w(filters_.w);
    const double inverse_h = 1 / filters_.h;
    const auto offset = [&](std::size_t n) {
      return Particle<D>::at(group.slots, group.neighbor(n)).x - x;
    };
    const auto sample = [&](std::size_t n) {
      prefetch_list(group.neighbor(n));
      prefetch_ahead(c + n * stride, PairValues::bytes_ahead);
      Vec<D> x_j = offset(n);
      const Real w_j = abs(w(norm(x_j)));
      store_lanes(w_j, c + n * stride);
      return Sample<D, 0>{inverse_h * x_j, w_j, {}};
    };
    PolynomialFit<D, 2, 0> fit(group.rows.count, sample, ideal_.pivots.data(), least_pivot_share);
    // Replaces each c_j by weight(n, c_j, a(ξ_j)), and returns the larger share of the limits.
    const auto reweigh = [&](const auto& weight) {
      Polynomial<D, 2, 1> a{};
      a.c[0][0] = 1.0;
      fit.solve(a.c);
      Real gain = 0.0;
      for (std::size_t n = 0; n < group.rows.count; ++n) {
        const Real c_j = weight(n, load_lanes(c + n * stride), a(inverse_h * offset(n))[0]);
        store_lanes(c_j, c + n * stride);
        gain += c_j * c_j;
      }
      return max(gain * (1 / limits_.gain), fit.weight() * a.c[0][0] * (1 / limits_.leverage));
    };
    Real share = reweigh([](std::size_t /*n*/, Real w_j, Real a_j) { return w_j * a_j; });
    while (any(share > 1.0)) {
      const Mask extrapolates = share > 1.0;
      fit.lower_degree(extrapolates);
      const Real new_share = reweigh([&](std::size_t n, Real c_j, Real a_j) {
        return select(extrapolates, abs(w(norm(offset(n)))) * a_j, c_j);
      });
      share = select(extrapolates, new_share, share);
    }
    return fit.degree() + 1.0;
  }

  static Vec<D> shortfall(const Group& group, const Vec<D>& x, const double* c) {
    Vec<D> sum{};
    for (std::size_t n = 0; n < group.rows.count; ++n)
      sum += load_lanes(c + n * stride) * (x - Particle<D>::at(group.slots, group.neighbor(n)).x);
    return sum;
  }

  [[gnu::flatten]] void sum_group(const Interpolation& job, const Group& group,
                                  const InterpolationWeights& weights, Records& results) const {
    const double* c = weights.c.of(job.list, group.first);
    const double* columns = job.source.row(0) + job.first_column;
    Vec<D + 2> flow{};
    for (std::size_t n = 0; n < group.rows.count; ++n) {
      prefetch_list(group.neighbor(n));
      prefetch_ahead(c + n * stride, PairValues::bytes_ahead);
      flow += load_lanes(c + n * stride) *
              Vec<D + 2>{gather<D + 2>(columns, job.source.width(), group.neighbor(n))};
    }
    std::array<Real, column.count> row{};
    std::ranges::copy(flow.entries, row.begin());
    row[column.found] = load<1>(weights.found, group.self())[0];
    group.store(row, results);
  }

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

  FilterPair filters_;
  IdealFit ideal_;
  ExtrapolationLimits limits_;
};

SPHI_END_VECTOR_CODE
