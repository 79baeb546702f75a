// The schemes and the search, compiled for each instruction set.
#include "solver/isa/dispatch.hpp"
#include "solver/pairs/field_fits.hpp"
#include "solver/pairs/search.hpp"
#include "solver/schemes/all.hpp"

SPHI_BEGIN_VECTOR_CODE

// Of isa/wall_entry.cpp
std::unique_ptr<WeighingInterpolator> make_interpolator(const Discretization& setup);
std::unique_ptr<Interpolator> make_resampler(const Discretization& setup);
std::unique_ptr<Extender> make_extender(const Discretization& setup);

namespace {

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

extern const VectorCode code{SPHI_ISA_NAME,        find_neighbors,  all_schemes,
                             make_interpolator,    make_resampler,  make_extender,
                             make_field_operators, evaluate_profile};

SPHI_END_VECTOR_CODE
