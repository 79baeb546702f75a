// The one translation unit of the hot loops, compiled for each instruction set.
#include "solver/operators/consistent_family.hpp"
#include "solver/operators/interpolate.hpp"
#include "solver/passes.hpp"
#include "solver/simd/dispatch.hpp"
#include "solver/simd/search.hpp"

SPHI_BEGIN_VECTOR_CODE

namespace {

template <int D>
void run_pass_in(Pass pass, Workspace& workspace) {
  const Method& method = workspace.method;
  if (method.scheme == Scheme::sph) {
    run_family(KernelFamily<D, false>(workspace), pass, workspace);
  } else if (method.scheme == Scheme::sphi) {
    run_family(KernelFamily<D, true>(workspace), pass, workspace);
  } else if (method.order == 0) {
    run_family(ConsistentFamily<D, 0>(workspace), pass, workspace);
  } else if (method.order == 1) {
    run_family(ConsistentFamily<D, 1>(workspace), pass, workspace);
  } else if constexpr (D < 3) {
    run_family(ConsistentFamily<D, 2>(workspace), pass, workspace);
  }
}

void run_pass(Pass pass, Workspace& workspace) {
  constexpr std::array by_dim{run_pass_in<1>, run_pass_in<2>, run_pass_in<3>};
  by_dim[workspace.dim - 1](pass, workspace);
}

void interpolate_any(const Workspace& workspace, const Interpolation& job, Records& results) {
  constexpr std::array by_dim{interpolate<1>, interpolate<2>, interpolate<3>};
  by_dim[workspace.dim - 1](workspace, job, results);
}

void evaluate_profile(const Profile& profile, std::span<double> values) {
  const ProfileLanes f(profile);
  for (std::size_t first = 0; first < values.size(); first += radii_at_once * lanes) {
    Radii r;
    for (std::size_t k = 0; k < radii_at_once; ++k) {
      std::array<double, lanes> part;
      std::copy_n(&values[first + k * lanes], lanes, part.begin());
      r[k] = from_array(part);
    }
    r = f(r);
    for (std::size_t k = 0; k < radii_at_once; ++k) {
      std::ranges::copy(to_array(r[k]), &values[first + k * lanes]);
    }
  }
}

}  // namespace

extern const VectorCode code{SPHI_ISA_NAME, find_neighbors, run_pass, interpolate_any,
                             evaluate_profile};

SPHI_END_VECTOR_CODE
