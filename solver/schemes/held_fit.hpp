// The fit of `sphi-consistent` while no particle moves. Each part of it that the scheme reads is
// then a sum Σ_j w_ij a(ξ_j) (f_j − f_i), with a polynomial a that the positions fix.
#pragma once

#include "solver/base/discretization.hpp"
#include "solver/pairs/by_group.hpp"
#include "solver/pairs/ideal_fit.hpp"
#include "solver/pairs/pairs.hpp"
#include "solver/pairs/polynomial.hpp"
#include "solver/pairs/polynomial_fit.hpp"

SPHI_BEGIN_VECTOR_CODE

/// What the scheme reads of a fit, in units of h.
template <int D>
struct Fitted {
  /// The parts are the D first derivatives, the Laplacian and the constant term.
  static constexpr int second = D, constant = D + 1, part_count = D + 2;
  /// The conditioning below which a fit lowers its degree.
  static constexpr double singular_below = 0.01;

  Tuple<Vec<D + 2>, part_count> parts;  ///< each of u, p and ρ
  Vec<D> grad_div_u;
  Real degree, conditioning;
};

template <int D, int Degree>
class HeldFit {
 public:
  HeldFit(const Discretization& setup, const IdealFit& ideal)
      : w_(setup.filters.w), inverse_h_(1 / setup.filters.h), ideal_(ideal) {}

  /// After each search.
  void prepare(const Slots& slots) {
    quality_.resize(slots);
    if constexpr (keeps_weights) {
      weights_.lay_out_as(slots.neighborhood().list(), part_count);
    } else {
      polynomials_.resize(slots);
    }
  }

  /// A part s·c of the coefficients c = A⁻¹ b has a = A⁻¹ s, since A is symmetric.
  void hold(const Group& group) {
    Vec<D> x_i = Particle<D>::of(group).x;
    const auto sample = [&](std::size_t n) {
      Vec<D> x_ij = x_i - Particle<D>::at(group.slots, group.neighbor(n)).x;
      return Sample<D, 0>{-inverse_h_ * x_ij, norm(x_ij), {}};
    };
    const PolynomialFit<D, Degree, 0> fit(group.rows.count, sample, ideal_.pivots.data(),
                                          Fitted<D>::singular_below, w_);
    quality_[group] = {fit.degree(), fit.conditioning()};
    Polynomials a{};
    for (int b = 0; b < D; ++b) {
      Exponents square{};
      square[b] = 2;
      a.c[1 + b][b] = 1.0;
      a.c[monomial_index(D, square)][Fitted<D>::second] = 2.0;
    }
    a.c[0][Fitted<D>::constant] = 1.0;
    fit.solve(a.c);
    if constexpr (keeps_weights) {
      keep_weights(group, x_i, a);
    } else {
      polynomials_[group] = a;
    }
  }

  /// It leaves out ∇(∇·u), whose factor μ/3 is then below 1/6000 of the acoustic damper's.
  Fitted<D> repeat(const Group& group, const Particle<D>& i) const {
    Tuple<Vec<D + 2>, part_count> parts{};
    const auto add = [&](const Particle<D>& j, const Weights& weights) {
      parts += outer(weights, j.flow() - i.flow());
    };
    if constexpr (keeps_weights) {
      for_each_kept_weight(group, add);
    } else {
      const Polynomials& a = polynomials_[group];
      std::size_t ahead = sizeof(a);  // the next group's polynomials, a little with each pair
      for_each_weight(group, i.x, a, [&](const Particle<D>& j, const Weights& weights) {
        for (int k = 0; k < 2; ++k, ahead += cache_line)
          prefetch_ahead(&a, std::min(ahead, 2 * sizeof(a)));
        add(j, weights);
      });
    }
    return {parts, {}, quality_[group].degree, quality_[group].conditioning};
  }

 private:
  static constexpr int part_count = Fitted<D>::part_count;
  static constexpr bool keeps_weights = Discretization::can_keep_wide_weights(D);
  static constexpr std::size_t stride = NeighborList::group_size;
  using Polynomials = Polynomial<D, Degree, part_count>;
  using Weights = Vec<part_count>;  ///< w_ij a(ξ_j)

  struct Quality {
    Real degree, conditioning;
  };

  /// Calls visit(j, weights) for each neighbour.
  template <class Visit>
  void for_each_weight(const Group& group, const Vec<D>& x_i, const Polynomials& a,
                       const Visit& visit) const {
    std::array<Weights, pairs_in_run> weights;
    const auto weigh = [&](const Pair<D>& pair) {
      weights[pair.place] = pair.F * a(-inverse_h_ * pair.x_ij);
    };
    for_each_pair<Volumes::left_out>(
        group, x_i, w_, weigh, [&](const Pair<D>& pair) { visit(pair.j, weights[pair.place]); });
  }

  void keep_weights(const Group& group, const Vec<D>& x_i, const Polynomials& a) {
    double* kept = weights_.of(group.slots.neighborhood().list(), group.first);
    for_each_weight(group, x_i, a, [&](const Particle<D>& /*j*/, const Weights& weights) {
      for (int k = 0; k < part_count; ++k, kept += stride) {
        prefetch_ahead(kept, PairValues::bytes_ahead);
        store_lanes(weights[k], kept);
      }
    });
  }

  template <class Visit>
  void for_each_kept_weight(const Group& group, const Visit& visit) const {
    const double* kept = weights_.of(group.slots.neighborhood().list(), group.first);
    for (std::size_t n = 0; n < group.rows.count; ++n) {
      prefetch_list(group.neighbor(n));
      Weights weights;
#pragma GCC unroll 8
      for (int k = 0; k < part_count; ++k, kept += stride) {
        prefetch_ahead(kept, PairValues::bytes_ahead);
        weights[k] = load_lanes(kept);
      }
      visit(Particle<D>::at(group.slots, group.neighbor(n)), weights);
    }
  }

  ProfileLanes w_;
  double inverse_h_;
  const IdealFit& ideal_;
  ByGroup<Quality> quality_;
  ByGroup<Polynomials> polynomials_;
  PairValues weights_;
};

SPHI_END_VECTOR_CODE
