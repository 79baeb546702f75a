#include "solver/remeshing/spline_transfer.hpp"

#include <boost/math/special_functions/cardinal_b_spline.hpp>

#include "solver/base/lattice.hpp"
#include "solver/base/parallel.hpp"

namespace sphi::solver {
namespace {

constexpr std::size_t spline_order = 8;
using CellCounts = std::array<std::size_t, 3>;

/// The spline's weights along one axis, for the cells from `first` on.
struct AxisShares {
  std::size_t first;
  std::array<double, spline_order> weight;

  /// `place` is in cells from the centre of cell 0.
  static AxisShares at(double place, std::size_t cells) {
    const double lowest = std::floor(place) + 1 - 0.5 * spline_order;
    AxisShares shares{static_cast<std::size_t>(lowest + 1.0 * spline_order * cells) % cells, {}};
    for (std::size_t n = 0; n < spline_order; ++n) {
      shares.weight[n] = boost::math::cardinal_b_spline<spline_order - 1>(place - lowest - n);
    }
    return shares;
  }
};

/// Adds weight × amounts, shared along the first `axes` axes, to the cells from `target` on.
void add_shares(std::span<const AxisShares> axes, const CellCounts& cells, double weight,
                std::span<const double> amounts, double* target) {
  if (axes.empty()) {
    for (std::size_t c = 0; c < amounts.size(); ++c) target[c] += weight * amounts[c];
    return;
  }
  const std::size_t a = axes.size() - 1;
  const std::size_t stride = amounts.size() * (a == 1 ? cells[0] : 1);
  std::size_t cell = axes[a].first;
  for (const double share : axes[a].weight) {
    add_shares(axes.first(a), cells, weight * share, amounts, target + cell * stride);
    if (++cell == cells[a]) cell = 0;
  }
}

/// Each plane of cells across the last axis gathers from the particles whose splines reach it.
Amounts spread(const Domain& domain, const Lattice& lattice, const Slab& slab,
               const Fields& particles, const Amounts& carried) {
  const CellCounts cells = lattice.cells();
  const auto dim = static_cast<std::size_t>(domain.dim);
  const std::size_t last = dim - 1;
  std::vector<AxisShares> shares(particles.size() * dim);
  parallel_for(particles.size(), [&](std::size_t j) {
    const Point x = domain.wrap(particles.x(j)) - lattice[0];
    for (std::size_t a = 0; a < dim; ++a) {
      shares[j * dim + a] = AxisShares::at(x[a] / lattice.step()[a], cells[a]);
    }
  });
  const std::size_t planes = cells[last];
  std::vector<std::vector<std::uint32_t>> by_first_plane(planes);
  for (std::uint32_t j = 0; j < particles.size(); ++j) {
    by_first_plane[shares[j * dim + last].first].push_back(j);
  }

  const std::size_t plane_size = lattice.size() / planes;
  Amounts sums(slab.planes * plane_size, carried.width);
  const auto fill_plane = [&](std::size_t in_slab) {
    const std::size_t plane = (slab.first + Slab::margin * planes + in_slab) % planes;
    for (std::size_t n = 0; n < spline_order; ++n) {
      for (const std::size_t j : by_first_plane[(plane + n * (planes - 1)) % planes]) {
        add_shares({&shares[j * dim], last}, cells, shares[j * dim + last].weight[n],
                   {carried.row(j), carried.width}, sums.row(in_slab * plane_size));
      }
    }
  };
  parallel_ranges(slab.planes, light_work_grain / plane_size + 1,
                  [&](std::size_t begin, std::size_t end) {
                    for (std::size_t plane = begin; plane < end; ++plane) fill_plane(plane);
                  });
  return sums;
}

/// The spline's transform is (sin(k/2)/(k/2))⁸. With z = sin²(k/2), its inverse is the power series
/// of (arcsin √z/√z)⁸. These are its first coefficients.
std::vector<double> sharpening_series() {
  // Four would keep the moments. With eight, noise at the particle scale grows without viscosity.
  constexpr std::size_t terms = 5;
  std::vector<double> arcsine{1};
  for (std::size_t n = 1; n < terms; ++n) {
    const double odd = 2.0 * n - 1;
    arcsine.push_back(arcsine.back() * odd * odd / ((odd + 1) * (odd + 2)));
  }
  std::vector<double> power = arcsine;
  for (std::size_t factors = 1; factors < spline_order; ++factors) {
    for (std::size_t n = terms; n-- > 0;) {
      for (std::size_t m = 0; m < n; ++m) power[n] += power[m] * arcsine[n - m];
    }
  }
  return power;
}

/// Applies that series along one axis, by Horner's rule. On the lattice, z is the difference
/// (2 f_k − f_{k−1} − f_{k+1})/4, which sums to zero. `stride` is the values' distance on the axis.
void sharpen(std::vector<double>& values, std::size_t cells, std::size_t stride) {
  static const std::vector<double> series = sharpening_series();
  const auto sharpen_lines = [&](std::size_t begin, std::size_t end) {
    std::vector<double> f(cells);
    std::vector<double> sum(cells + 2);  // with an image at each end
    std::vector<double> next(cells + 2);
    for (std::size_t line = begin; line < end; ++line) {
      double* first = &values[line / stride * stride * cells + line % stride];
      for (std::size_t k = 0; k < cells; ++k) f[k] = first[k * stride];
      std::ranges::fill(sum, 0.0);
      for (std::size_t n = series.size(); n-- > 0; std::swap(sum, next)) {
        sum.front() = sum[cells];
        sum.back() = sum[1];
        for (std::size_t k = 1; k <= cells; ++k) {
          next[k] = series[n] * f[k - 1] + ((sum[k] - sum[k - 1]) + (sum[k] - sum[k + 1])) / 4;
        }
      }
      for (std::size_t k = 0; k < cells; ++k) first[k * stride] = sum[k + 1];
    }
  };
  parallel_ranges(values.size() / cells, 64, sharpen_lines);
}

CellCounts cells_of(const Domain& domain, const Slab& slab) {
  CellCounts cells = Lattice(domain.box, domain.dim, domain.spacing).cells();
  cells[domain.dim - 1] = slab.planes;
  return cells;
}

}  // namespace

Amounts share_among_cells(const Domain& domain, const Slab& slab, const Fields& particles,
                          const Amounts& carried) {
  const Lattice lattice(domain.box, domain.dim, domain.spacing);
  Amounts sums = spread(domain, lattice, slab, particles, carried);
  std::size_t stride = sums.width;
  for (int a = 0; a < domain.dim; ++a) {
    sharpen(sums.values, cells_of(domain, slab)[a], stride);
    stride *= cells_of(domain, slab)[a];
  }
  return sums;
}

void even_out(const Domain& domain, const Slab& slab, std::size_t volume, Amounts& in_cells) {
  std::size_t stride = 1;
  for (int a = 0; a < domain.dim; ++a) {
    const std::size_t cells = cells_of(domain, slab)[a];
    const Amounts before = in_cells;
    parallel_for(before.values.size() / before.width, [&](std::size_t k) {
      const std::size_t along = k / stride % cells;
      const double* own = before.row(k);
      for (const std::size_t next : {(along + 1) % cells, (along + cells - 1) % cells}) {
        const double* other = before.row(k - along * stride + next * stride);
        const double part = (other[volume] - own[volume]) / (4 * (other[volume] + own[volume]));
        for (std::size_t c = 0; c < before.width; ++c) {
          in_cells.row(k)[c] += part * (other[c] + own[c]);
        }
      }
    });
    stride *= cells;
  }
}

}  // namespace sphi::solver
