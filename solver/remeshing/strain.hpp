#pragma once

#include "solver/base/state.hpp"

namespace sphi::solver {

/// How far the particles have deformed the pattern of their seats.
class Strain {
 public:
  Strain(const Domain& domain, const std::vector<Point>& seats);

  /// The largest |l/l_0 − 1| over the bonds between neighbouring seats, where l is the distance of
  /// their two particles now. It is zero for a translation or a rigid rotation.
  double operator()(const Fields& by_seat) const;

 private:
  struct Bond {
    std::uint32_t first, second;
    double rest_length;
  };

  Domain domain_;
  std::vector<Bond> bonds_;
};

}  // namespace sphi::solver
