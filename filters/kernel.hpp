#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <boost/math/tools/polynomial.hpp>

#include "filters/series.hpp"

namespace sphi::filters {

using Polynomial = boost::math::tools::polynomial<Rational>;
/// A function of q, written on Taylor series at the working precision.
using SeriesFunction = std::function<Series(const Series& q)>;

/// The first two terms of a function's series about q.
using ValueAndSlope = std::function<Series(const Real& q)>;

/// A kernel's formula on an interval where it is analytic.
struct Piece {
  Rational from, to;
  std::variant<Polynomial, SeriesFunction> shape;

  Series expand(const Real& q, std::size_t terms) const;
};

/// A radial kernel before normalization. It holds no rounded number, so it serves any precision.
struct Kernel {
  std::string name;
  int dim = 0;
  std::vector<Piece> pieces;  ///< end to end from q = 0
  /// The last piece goes on for ever and decays as exp(−q²); its `to` is only where tables stop.
  bool unbounded = false;
  /// radial_integrals in closed form, where one is known.
  std::function<std::vector<Real>(int dim, const std::vector<Real>& weights, std::size_t count)>
      closed_integrals{};
  /// Σ_j weights[j] ∇^(2j) shape in closed form, where one is known.
  std::function<ValueAndSlope(int dim, const std::vector<Real>& weights)> closed_laplacians{};

  const Rational& support() const { return pieces.back().to; }
  bool is_polynomial() const;
  /// The piece that holds q; at a knot, the inner one.
  const Piece& piece_at(const Rational& q) const;
};

/// The kernel that `--kernel` names or spells out. `radius` is a formula's support, 2 by default; a
/// built-in kernel keeps its own, and only the Gaussian accepts another. Throws InputError.
Kernel find_kernel(std::string_view name, int dim, std::optional<double> radius = {});

/// Throws InputError unless low ≤ value ≤ high.
void require_range(std::string_view what, int value, int low, int high);

}  // namespace sphi::filters
