// The operators of field_sums.hpp, taken from a polynomial P that is fitted about each point.
#pragma once

#include "solver/pairs/field_sums.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D, int Degree>
class FieldFits final : public FieldOperators {
 public:
  explicit FieldFits(const FilterPair& filters)
      : filters_(filters),
        ideal_(IdealFit::of(filters, D, Degree)),
        w_moments_(monomial_moments(filters.w, filters.h, D, Degree)),
        phi_moments_(monomial_moments(filters.phi, filters.h, D, Degree)) {}

  void apply(Operator which, const Slots& slots, const Records& f,
             Records& results) const override {
    results.resize(slots.size(), which == Operator::gradient ? D * (D + 2) : D + 2);
    for_each_group(slots, [&](const Group& group) {
      Values f_i = fields_at<D>(f, group.self());
      const Fit P = fit(group, Particle<D>::of(group).x, f, f_i);
      const Real per_h = select(P.degree() > 0.5, 1 / filters_.h, undetermined);
      if (which == Operator::gradient) {
        return group.store(gradient_row<D>([&](int a) { return per_h * P.derivative(a); }),
                           results);
      }
      const auto& moments = which == Operator::filter ? w_moments_ : phi_moments_;
      group.store(
          (which == Operator::laplacian ? laplacian(P) : f_i + convolved(P, moments)).entries,
          results);
    });
  }

  void interpolate(const Slots& slots, const Records& f, std::span<const Point> points,
                   const NeighborList& list, Records& results) const override {
    results.resize(points.size(), D + 2);
    for_each_point_group(
        slots, list, points.size(), NeighborList::chunk_size, [&](const Group& group) {
          const Fit P =
              fit(group, points_of<D>(group, [&](std::size_t k) { return points[k]; }), f, {});
          group.store((select(P.degree() > 0.5, 1.0, undetermined) * P.value()).entries, results);
        });
  }

 private:
  using Values = FieldValues<D>;
  using Fit = PolynomialFit<D, Degree, D + 2>;

  /// The fit to f − base about x. It keeps its degree even at a corner of the cloud.
  [[gnu::noinline, gnu::flatten]] Fit fit(const Group& group, Vec<D> x, const Records& f,
                                          Values base) const {
    const ProfileLanes w(filters_.w);
    const auto sample = [&](std::size_t n) {
      auto j = Particle<D>::at(group.slots, group.neighbor(n));
      Vec<D> offset = j.x - x;
      return Sample<D, D + 2>{(1 / filters_.h) * offset, j.V * abs(w(norm(offset))),
                              fields_at<D>(f, group.neighbor(n)) - base};
    };
    constexpr double singular_below = 1e-7;
    return {group.rows.count, sample, ideal_.pivots.data(), singular_below};
  }

  /// ∫ K (P − P(0)) dV
  static Values convolved(const Fit& P, const std::vector<double>& moments) {
    Values sum{};
    for (std::size_t k = 1; k < moments.size(); ++k) sum += moments[k] * P.coefficient(k);
    return sum;
  }

  /// With the term β e of IdealFit.
  Values laplacian(const Fit& P) const {
    Values sum = select(P.degree() < double{Degree}, 0.0, ideal_.beta) * P.value();
    for (int a = 0; a < D; ++a) sum += P.derivative(a, a);
    return select(P.degree() > 1.5, 1 / (filters_.h * filters_.h), undetermined) * sum;
  }

  const FilterPair& filters_;
  IdealFit ideal_;
  std::vector<double> w_moments_, phi_moments_;
};

template <int D>
std::unique_ptr<FieldOperators> make_field_operators_in(const FilterPair& filters, int degree) {
  if (degree == 0) return std::make_unique<FieldSums<D>>(filters);
  if (degree == 2) return std::make_unique<FieldFits<D, 2>>(filters);
  if constexpr (D < 3) {
    if (degree == 6) return std::make_unique<FieldFits<D, 6>>(filters);
  }
  return std::make_unique<FieldFits<D, 4>>(filters);
}

inline std::unique_ptr<FieldOperators> make_field_operators(const FilterPair& filters, int dim,
                                                            int degree) {
  constexpr std::array by_dim{make_field_operators_in<1>, make_field_operators_in<2>,
                              make_field_operators_in<3>};
  return by_dim[dim - 1](filters, degree);
}

SPHI_END_VECTOR_CODE
