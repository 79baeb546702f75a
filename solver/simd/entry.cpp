// The one translation unit of the hot loops, compiled for each instruction set.
#include "solver/model.hpp"
#include "solver/operators/consistent_family.hpp"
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
  switch (workspace.dim) {
    case 1:
      return add_rates_in<1>(workspace);
    case 2:
      return add_rates_in<2>(workspace);
    default:
      return add_rates_in<3>(workspace);
  }
}

}  // namespace

extern const VectorCode code{SPHI_ISA_NAME, find_neighbors, add_rates};

SPHI_END_VECTOR_CODE
