#pragma once

#include <string_view>

#include "solver/schemes/scheme.hpp"
#include "solver/space/extender.hpp"
#include "solver/space/field_operators.hpp"
#include "solver/space/interpolator.hpp"

namespace sphi::solver {

/// The hot loops, compiled from the entries in isa/ once for each instruction set.
struct VectorCode {
  std::string_view name;
  Search find_neighbors;
  std::span<const SchemeEntry> schemes;
  /// The discretization must outlive the result.
  std::unique_ptr<WeighingInterpolator> (*make_interpolator)(const Discretization& discretization);
  std::unique_ptr<Interpolator> (*make_resampler)(const Discretization& discretization);
  MakeExtender make_extender;
  MakeFieldOperators make_field_operators;
  /// Replaces each r by f(r), as the pair loops evaluate it. The count is a multiple of 32.
  void (*evaluate_profile)(const Profile& profile, std::span<double> values);
};

bool is_available(Simd simd);

/// Throws InputError if this processor lacks the instruction set.
const VectorCode& vector_code(Simd simd);

/// The schemes that a case may name. The first is the default.
std::vector<SchemeTraits> known_schemes();

/// The discretization must outlive the scheme.
std::unique_ptr<Scheme> make_scheme(const Discretization& discretization);

}  // namespace sphi::solver
