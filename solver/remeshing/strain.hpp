#pragma once

#include "solver/space/territory.hpp"

namespace sphi::solver {

/// How far the particles have deformed the pattern of their seats.
class Strain {
 public:
  Strain(const Domain& domain, const std::vector<Point>& seats, const Exchange& exchange);

  /// The largest |l/l_0 − 1| over the bonds between neighbouring seats, where l is the distance of
  /// their two particles now. It is zero for a translation or a rigid rotation. `by_seat` has the
  /// particle of each of this rank's seats.
  double operator()(std::vector<Point> by_seat) const;

 private:
  struct Bond {
    std::uint32_t first, second;
    double rest_length;
  };

  Domain domain_;
  const Exchange& exchange_;
  Route to_bonded_ranks_;
  std::vector<Bond> bonds_;
};

}  // namespace sphi::solver
