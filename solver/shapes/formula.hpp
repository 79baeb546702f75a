#pragma once

#include "solver/shapes/searched.hpp"

namespace sphi::solver {

/// Where a formula is above zero.
class FormulaRegion final : public SearchedRegion {
 public:
  FormulaRegion(Field formula, const Domain& domain)
      : SearchedRegion(domain), formula_(std::move(formula)) {}

  bool contains(const Point& x) const override { return formula_(domain().wrap(x), 0) > 0; }

 private:
  Field formula_;
};

}  // namespace sphi::solver
