// The wide fits at walls. docs/wall-conditions.md has the method.
#pragma once

#include "solver/base/discretization.hpp"
#include "solver/pairs/interpolate.hpp"
#include "solver/pairs/polynomial.hpp"
#include "solver/space/extender.hpp"

SPHI_BEGIN_VECTOR_CODE

/// `radius` is in spacings.
template <int D, int Degree>
class WideExtender final : public Extender {
 public:
  WideExtender(const Discretization& setup, double radius)
      : spacings_(radius),
        inverse_radius_(1 / (radius * setup.domain.spacing)),
        ideal_(IdealWallFit::of(D, Degree, 1 / radius)),
        interpolator_(setup.filters) {}

  double radius() const override { return 1 / inverse_radius_; }

  void extend(const Slots& slots, const ExtensionJob& job, Records& results) override {
    fits_.resize(job.patches.size(), fit_columns);
    for_each_point_group(slots, job.windows, job.patches.size(), NeighborList::chunk_size / 8,
                         [&](const Group& group) { fit_patches(job, group); });
    results.resize(job.places.size(), column.count);
    for_each_point_group(slots, job.near_mirrors, job.places.size(), NeighborList::chunk_size,
                         [&](const Group& group) { read_fits(job, group, results); });
  }

  double pin(double depth) const override { return ideal_.even_pin(depth * inverse_radius_); }
  double pin_residual() const override { return ideal_.pin_residual; }

 private:
  static constexpr ExtensionColumns column{D};
  using Flow = Vec<D + 2>;
  using P = Polynomial<D, Degree, D + 2>;
  /// A row of fits_: the coefficients, then the conditioning, the residual and the variation.
  static constexpr std::size_t quality = P::terms * (D + 2);
  static constexpr std::size_t fit_columns = quality + 3;
  /// Below this share of the ideal pivots, no wall trusts a fit.
  static constexpr double singular_below = 0.01;

  /// ξ = axes · (x − centre): a patch's frame, in units of the window's radius.
  template <class PatchOf>
  Mat<D> axes_of(const Group& group, const PatchOf& patch) const {
    Mat<D> axes;
    for (int a = 0; a < D; ++a) {
      axes[a] = inverse_radius_ *
                points_of<D>(group, [&](std::size_t k) { return patch(k).frame.row[a]; });
    }
    return axes;
  }

  [[gnu::noinline, gnu::flatten]] void fit_patches(const ExtensionJob& job, const Group& group) {
    Vec<D> center = points_of<D>(group, [&](std::size_t k) { return job.patches[k].center; });
    Mat<D> axes = axes_of(group, [&](std::size_t k) -> const FitPatch& { return job.patches[k]; });
    Real weights = 1e-300;
    Real squares = 0.0;
    Vec<D> sum{};
    const auto sample = [&](std::size_t n) {
      auto j = Particle<D>::at(job.window_rows.row(0), group.neighbor(n));
      Vec<D> xi = axes * (j.x - center);
      // Wendland C2, fading within a spacing behind the wall, so that no far side is seen.
      const Real q = norm(xi);
      const Real s = max(1.0 - q, 0.0);
      const Real w = s * s * s * s * (1.0 + 4.0 * q) * clamp(1.0 + spacings_ * xi[0], 0.0, 1.0);
      weights += w;
      squares += w * dot(j.u, j.u);
      sum += w * j.u;
      return Sample<D, D + 2>{xi, w, j.flow()};
    };
    const PolynomialFit<D, Degree, D + 2> fit(group.rows.count, sample, ideal_.pivots.data(),
                                              singular_below);
    std::array<Real, fit_columns> row;
    for (std::size_t k = 0; k < quality; ++k) row[k] = fit.coefficient(k / (D + 2))[k % (D + 2)];
    Flow explained = fit.explained_squares();
    Real residual = squares;
    for (int a = 0; a < D; ++a) residual -= explained[a];
    // Both are differences of squares, so each gets a floor well above their round-off.
    const Real least = 1e-11 * squares;
    row[quality] = fit.conditioning();
    row[quality + 1] = (max(residual, 0.0) + least) / weights;
    row[quality + 2] = (max(squares - dot(sum, sum) / weights, 0.0) + least) / weights;
    group.store(row, fits_);
  }

  [[gnu::noinline, gnu::flatten]] void read_fits(const ExtensionJob& job, const Group& group,
                                                 Records& results) const {
    Group::Indices patch;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      patch[lane] = job.places[group.own[lane]].patch;
    }
    std::array<Real, column.count> row{};
    auto stored = load<fit_columns>(fits_, patch.data());
    if (!any(stored[quality] > singular_below)) return group.store(row, results);
    P polynomial;
    for (int k = 0; k < P::terms; ++k) polynomial.c[k] = slice<D + 2>(stored, k * (D + 2));

    const auto put = [&](std::size_t first, const Flow& flow) {
      std::ranges::copy(flow.entries, row.begin() + first);
    };
    Mat<D> axes = axes_of(
        group, [&](std::size_t k) -> const FitPatch& { return job.patches[job.places[k].patch]; });
    Vec<D> s = axes * points_of<D>(group, [&](std::size_t k) { return job.places[k].surface; });
    Vec<D> m = axes * points_of<D>(group, [&](std::size_t k) { return job.places[k].mirror; });
    put(column.at_surface, polynomial(s));
    put(column.at_dummy, polynomial(2.0 * s - m));
    if constexpr (Degree > 2) {
      Vec<D> x = points_of<D>(group, [&](std::size_t k) { return job.mirrors[k]; });
      const auto values = [&](std::size_t, const Vec<D>& offset) {
        return polynomial(m + axes * offset);
      };
      put(column.at_mirror, interpolator_.fit(group, x, values).value());
    } else {
      put(column.at_mirror, polynomial(m));
    }

    put(column.slope, polynomial.derivative((inverse_radius_ / norm(m - s)) * (m - s))(s));

    // ∇×∇×u = ∇(∇·u) − ∇²u
    Mat<D> directions = transpose(axes);
    Vec<D> curl_curl{};
    for (int a = 0; a < D; ++a) {
      const auto slope = polynomial.derivative(directions[a]);
      for (int b = 0; b < D; ++b) {
        Flow second = slope.derivative(directions[b])(s);
        curl_curl[a] += second[b];
        if (b == a) curl_curl = curl_curl - slice<D>(second.entries, 0);
      }
    }
    std::ranges::copy(curl_curl.entries, row.begin() + column.curl_curl);
    std::copy_n(stored.begin() + quality, 3, row.begin() + column.conditioning);
    group.store(row, results);
  }

  double spacings_;  ///< in the radius
  double inverse_radius_;
  IdealWallFit ideal_;
  QuadraticInterpolator<D> interpolator_;
  Records fits_;
};

SPHI_END_VECTOR_CODE
