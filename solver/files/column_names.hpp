#pragma once

#include <map>
#include <string>
#include <vector>

namespace sphi::solver {

/// Our name for a column as sphi, ParaView, DualSPHysics, LAMMPS or a person heads it: x, y, z, u,
/// v, w, pressure, density, mass or volume. For any other column it is empty.
std::string our_column(std::string_view heading);

/// What a heading gives in brackets, as in "Rhop [kg/m^3]".
std::string unit_of(std::string_view heading);

/// The heading that serves each of our columns. Throws InputError, without the place, if two could
/// serve one, or if a heading looks meant for a column that none serves ("Presure").
std::map<std::string, std::string> match_columns(const std::vector<std::string>& headings, int dim);

/// Whether a column only numbers the particles, or follows from the others.
bool is_bookkeeping(std::string_view heading);

}  // namespace sphi::solver
