#pragma once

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

}  // namespace sphi::solver
