// The one translation unit of the hot loops, compiled for each instruction set.
#include "solver/model.hpp"
#include "solver/operators/consistent_family.hpp"
#include "solver/operators/interpolate.hpp"
#include "solver/operators/kernel_family.hpp"
#include "solver/simd/dispatch.hpp"
#include "solver/simd/search.hpp"

SPHI_BEGIN_VECTOR_CODE

namespace {

template <int D>
void add_rates_in(Workspace& workspace) {
  const Method& method = workspace.method;
  if (method.scheme == Scheme::sph) {
    add_model_rates(KernelFamily<D, false>(workspace), workspace);
  } else if (method.scheme == Scheme::sphi) {
    add_model_rates(KernelFamily<D, true>(workspace), workspace);
  } else if (method.order == 0) {
    add_model_rates(ConsistentFamily<D, 0>(workspace), workspace);
  } else if (method.order == 1) {
    add_model_rates(ConsistentFamily<D, 1>(workspace), workspace);
  } else if constexpr (D < 3) {
    add_model_rates(ConsistentFamily<D, 2>(workspace), workspace);
  }
}

void add_rates(Workspace& workspace) {
  constexpr std::array by_dim{add_rates_in<1>, add_rates_in<2>, add_rates_in<3>};
  by_dim[workspace.dim - 1](workspace);
}

void interpolate_any(const Workspace& workspace, const Interpolation& job, Records& results) {
  constexpr std::array by_dim{interpolate<1>, interpolate<2>, interpolate<3>};
  by_dim[workspace.dim - 1](workspace, job, results);
}

}  // namespace

extern const VectorCode code{SPHI_ISA_NAME, find_neighbors, add_rates, interpolate_any};

SPHI_END_VECTOR_CODE
