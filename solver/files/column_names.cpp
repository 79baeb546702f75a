#include "solver/files/column_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sphi/error.hpp>

#include "support/text.hpp"

namespace sphi::solver {
namespace {

/// In lower case, without its unit and its punctuation.
std::string bare_name(std::string_view heading) {
  std::string name = support::lower_case(heading.substr(0, heading.find_first_of("([")));
  std::erase_if(name,
                [](char c) { return std::string_view(" _-:.").find(c) != std::string_view::npos; });
  return name;
}

const std::map<std::string, std::string>& column_synonyms() {
  static const auto all = [] {
    std::map<std::string, std::string> ours{
        {"pressure", "pressure"}, {"p", "pressure"},  {"pres", "pressure"}, {"press", "pressure"},
        {"density", "density"},   {"rho", "density"}, {"rhop", "density"},  {"dens", "density"},
        {"ρ", "density"},         {"mass", "mass"},   {"m", "mass"},        {"masses", "mass"},
        {"volume", "volume"},     {"vol", "volume"}};
    for (int a = 0; a < 3; ++a) {
      const std::string axis(1, "xyz"[a]);
      const std::string component(1, "uvw"[a]);
      ours[component] = component;
      for (const std::string stem : {"u", "v", "vel", "velocity"})
        ours[stem + axis] = ours[axis + stem] = component;
      for (const std::string stem : {"vel", "velocity"}) ours[stem + "012"[a]] = component;
      ours[axis] = ours[axis + 'u'] = axis;  // LAMMPS's, not wrapped into the box
      for (const std::string stem : {"pos", "position", "points", "coordinates"})
        ours[stem + axis] = ours[stem + "012"[a]] = axis;
    }
    return ours;
  }();
  return all;
}

/// The column that a heading which we do not know most likely stands for.
std::string meant_column(const std::string& heading) {
  const std::string name = bare_name(heading.substr(0, heading.find('/')));
  const std::string first_word =
      support::lower_case(heading.substr(0, heading.find_first_of(" _-:.([/")));
  for (const std::string& word : {name, first_word}) {
    if (word == "velocity" || word == "vel") return "u";
    if (word.size() == 2 && word.find_first_of("uv") == 0 && word.find_first_of("012") == 1)
      return {"uvw"[word[1] - '0']};
    if (std::string ours = our_column(word); !ours.empty()) return ours;
  }
  return our_column(
      support::nearest_word(name, {"pressure", "density", "mass", "velocityx", "velocityy"})
          .value_or(""));
}

bool is_velocity(const std::string& ours) { return ours == "u" || ours == "v" || ours == "w"; }

}  // namespace

std::string our_column(std::string_view heading) {
  const auto found = column_synonyms().find(bare_name(heading));
  return found == column_synonyms().end() ? "" : found->second;
}

std::string unit_of(std::string_view heading) {
  heading.remove_prefix(std::min(heading.find_first_of("(["), heading.size()));
  if (heading.empty()) return "";
  return std::string(support::trim(heading.substr(1, heading.find_last_of(")]") - 1)));
}

std::map<std::string, std::string> match_columns(const std::vector<std::string>& headings,
                                                 int dim) {
  std::map<std::string, std::string> served;
  for (const std::string& heading : headings) {
    const std::string ours = our_column(heading);
    if (ours.empty() || support::lower_case(heading) != ours) continue;
    if (heading == ours || !served.contains(ours)) served[ours] = heading;
  }
  // Our own name wins. But beside vx and vy, u may be an energy and v a speed.
  const auto exact = served;
  const bool has_own_velocity = exact.contains("u") && (dim == 1 || exact.contains("v"));
  for (const std::string& heading : headings) {
    const std::string ours = our_column(heading);
    if (ours.empty() || (exact.contains(ours) && (!is_velocity(ours) || has_own_velocity)))
      continue;
    if (served.emplace(ours, heading).first->second == heading) continue;
    throw InputError(
        fmt::format("both {} and {} could be the column '{}'; start one's name with 'note_'",
                    support::quote(served[ours]), support::quote(heading), ours));
  }
  for (const std::string& heading : headings) {
    const bool counts_from_one =
        bare_name(heading).ends_with('1') && our_column(heading) == "v" && !served.contains("u");
    const std::string guessed = our_column(heading).empty() ? meant_column(heading) : "";
    const std::string meant = counts_from_one ? "u" : guessed;
    const bool is_field = meant.size() > 1 ? meant != "volume"
                                           : std::string_view("uvw").substr(0, dim).find(meant) !=
                                                 std::string_view::npos;
    if (meant.empty() || !is_field || served.contains(meant)) continue;
    throw InputError(fmt::format(
        "unknown column {}; did you mean '{}'? To have it ignored, start its name with 'note_'",
        support::quote(heading), meant));
  }
  return served;
}

bool is_bookkeeping(std::string_view heading) {
  constexpr std::array names{"",    "id", "idp",  "index", "pointid", "gid",
                             "pid", "mk", "zone", "proc",  "time",    "timestep"};
  const std::string name = bare_name(heading);
  return std::ranges::count(names, name) > 0 || name.ends_with("magnitude") ||
         name.starts_with("note") || name.starts_with("vtk") || name.starts_with("vorticity");
}

}  // namespace sphi::solver
