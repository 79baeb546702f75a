#pragma once

#include "solver/schemes/consistent.hpp"
#include "solver/schemes/sph.hpp"
#include "solver/schemes/sphi.hpp"

namespace sphi::solver::SPHI_ISA {

/// A new scheme is a line here. The first is the default.
inline constexpr std::array all_schemes{
    SchemeEntry{sphi_traits, make_by_dimension<Sphi>},
    SchemeEntry{sph_traits, make_by_dimension<Sph>},
    SchemeEntry{consistent_traits, make_consistent},
};

}  // namespace sphi::solver::SPHI_ISA
