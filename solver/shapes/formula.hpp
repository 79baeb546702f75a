#pragma once

#include <functional>

#include "solver/shapes/implicit.hpp"
#include "support/expression.hpp"

namespace sphi::solver {

/// Where a formula is above zero.
class FormulaRegion final : public ImplicitRegion {
 public:
  /// A node of the formula's tree, with its numbers and constants looked up.
  struct Term {
    support::Operation operation;
    double number = 0;
    std::size_t axis = 0;
    std::vector<Term> arguments{};
  };

  FormulaRegion(Field formula, const Domain& domain);

  bool contains(const Point& x) const override { return formula_(domain().wrap(x), 0) > 0; }

 private:
  Jet level(const Point& inside, const Point& outside) const override;

  Field formula_;
  Term root_;
};

/// A formula in t alone. Its Jet has the derivatives by t in the place of those by x.
std::function<Jet(double)> course_in_time(const Field& formula);

}  // namespace sphi::solver
