// The paper's operators on any fields, by kernel sums.
#pragma once

#include "solver/pairs/interpolate.hpp"
#include "solver/pairs/pairs.hpp"
#include "solver/space/field_operators.hpp"

SPHI_BEGIN_VECTOR_CODE

inline constexpr double undetermined = std::numeric_limits<double>::quiet_NaN();

template <int D>
using FieldValues = Vec<D + 2>;

template <int D>
FieldValues<D> fields_at(const Records& fields, LaneRows rows) {
  return {load<D + 2>(fields, rows)};
}

/// The row of a gradient, from derivative(a) of all fields.
template <int D, class Derivative>
auto gradient_row(const Derivative& derivative) {
  std::array<Real, std::size_t{D} * (D + 2)> row;
  for (int a = 0; a < D; ++a) {
    FieldValues<D> slope = derivative(a);
    for (int c = 0; c < D + 2; ++c) row[c * D + a] = slope[c];
  }
  return row;
}

template <int D>
class FieldSums final : public FieldOperators {
 public:
  explicit FieldSums(const FilterPair& filters) : filters_(filters) {}

  void apply(Operator which, const Slots& slots, const Records& f,
             Records& results) const override {
    if (which == Operator::filter) return convolve(slots, filters_.w, f, results);
    if (which == Operator::deconvolve) return convolve(slots, filters_.phi, f, results);
    Records filtered;
    convolve(slots, filters_.w, f, filtered);
    results.resize(slots.size(), which == Operator::gradient ? D * (D + 2) : D + 2);
    for_each_group(slots,
                   [&](const Group& group) { differentiate(which, group, f, filtered, results); });
  }

  /// Σ V_j ⟨f⟩_j φ / Σ V_j φ
  void interpolate(const Slots& slots, const Records& f, std::span<const Point> points,
                   const NeighborList& list, Records& results) const override {
    Records filtered;
    convolve(slots, filters_.w, f, filtered);
    results.resize(points.size(), D + 2);
    for_each_point_group(
        slots, list, points.size(), NeighborList::chunk_size, [&](const Group& group) {
          Values sum{};
          Real fill = 0.0;
          for_each_pair(group, points_of<D>(group, [&](std::size_t k) { return points[k]; }),
                        ProfileLanes(filters_.phi), [&](const Pair<D>& pair) {
                          fill += pair.F;
                          sum += pair.F * fields_at<D>(filtered, pair.slots);
                        });
          constexpr double least_fill = 0.05;
          group.store(
              (select(fill > least_fill, 1.0 / max(fill, least_fill), undetermined) * sum).entries,
              results);
        });
  }

 private:
  using Values = FieldValues<D>;

  /// f_i + Σ V_j (f_j − f_i) K_ij, in every slot
  static void convolve(const Slots& slots, const Profile& K, const Records& f, Records& results) {
    results.resize(slots.size(), D + 2);
    for_each_group(slots, [&](const Group& group) {
      Values f_i = fields_at<D>(f, group.self());
      Values sum{};
      for_each_pair(group, Particle<D>::of(group).x, ProfileLanes(K), [&](const Pair<D>& pair) {
        sum += pair.F * (fields_at<D>(f, pair.slots) - f_i);
      });
      group.store((f_i + sum).entries, results);
    });
    slots.share(results);
  }

  /// ∇f = M⁻¹ Σ V_j (⟨f⟩_j − ⟨f⟩_i) ∇φ, with M = Σ V_j (x_j − x_i) ⊗ ∇φ, and
  /// ∇²f = (d/tr M) Σ V_j (f_i + ⟨f⟩_i − f_j − ⟨f⟩_j − 2 x_ij·∇f) φ′/r.
  void differentiate(Operator which, const Group& group, const Records& f, const Records& filtered,
                     Records& results) const {
    Values f_i = fields_at<D>(f, group.self());
    Values filtered_i = fields_at<D>(filtered, group.self());
    Mat<D> M{};
    Vec<D> L_x{};
    Tuple<Values, D> sum{};
    Values L{};
    for_each_pair(group, Particle<D>::of(group).x, ProfileLanes(filters_.phi_slope),
                  [&](const Pair<D>& pair) {
                    const Real F = pair.F;
                    Values change = fields_at<D>(filtered, pair.slots) - filtered_i;
                    M += outer(pair.x_ij, -F * pair.x_ij);
                    L_x += (2.0 * F) * pair.x_ij;
                    for (int a = 0; a < D; ++a) sum[a] += (F * pair.x_ij[a]) * change;
                    L += F * (f_i - fields_at<D>(f, pair.slots) - change);
                  });
    Mat<D> adjugate = cofactors(M);
    const Real determinant = dot(M[0], adjugate[0]);
    Mat<D> B = select(determinant > 1e-3, 1.0 / max(determinant, 1e-3), undetermined) * adjugate;
    const auto derivative = [&](int a) {
      Values slope{};
      for (int b = 0; b < D; ++b) slope += B[a][b] * sum[b];
      return slope;
    };
    if (which == Operator::gradient) return group.store(gradient_row<D>(derivative), results);
    for (int a = 0; a < D; ++a) L += -L_x[a] * derivative(a);
    group.store(((double{D} / trace(M)) * L).entries, results);
  }

  const FilterPair& filters_;
};

SPHI_END_VECTOR_CODE
