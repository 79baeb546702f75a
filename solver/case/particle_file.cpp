#include "solver/case/particle_file.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace sphi::solver {
namespace {

/// The names that other programs give to our columns, in lower case and without punctuation.
std::map<std::string, std::string> column_synonyms(int dim) {
  std::map<std::string, std::string> ours{
      {"pressure", "pressure"}, {"p", "pressure"},  {"pres", "pressure"}, {"press", "pressure"},
      {"density", "density"},   {"rho", "density"}, {"rhop", "density"},  {"dens", "density"},
      {"ρ", "density"},         {"mass", "mass"},   {"m", "mass"},        {"masses", "mass"},
      {"velocity", "u"},        {"vel", "u"}};
  for (int a = 0; a < dim; ++a) {
    const std::string component(1, "uvw"[a]);
    ours[component] = component;
    for (const std::string stem : {"u", "v", "vel", "velocity"}) {
      ours[stem + "xyz"[a]] = ours["xyz"[a] + stem] = ours[stem + "012"[a]] = component;
    }
  }
  return ours;
}

/// The column of ours that a name most likely stands for.
std::optional<std::string> meant_column(const std::string& name,
                                        const std::map<std::string, std::string>& synonyms) {
  const std::string lower = support::lower_case(name);
  std::string joined = lower.substr(0, lower.find_first_of("([/"));  // without its unit
  std::erase_if(joined,
                [](char c) { return std::string_view(" _-:.").find(c) != std::string_view::npos; });
  for (const std::string& word : {joined, lower.substr(0, lower.find_first_of(" _-:.([/"))}) {
    if (synonyms.contains(word)) return synonyms.at(word);
  }
  const auto slip =
      support::nearest_word(joined, {"pressure", "density", "mass", "velocityx", "velocityy"});
  return slip && synonyms.contains(*slip) ? std::optional(synonyms.at(*slip)) : std::nullopt;
}

}  // namespace

support::Csv read_particle_file(std::string_view text, const std::filesystem::path& file, int dim) {
  const std::vector<std::string> axes{"x", "y", "z"};
  auto csv = support::Csv::parse(text, file.string(), {axes.begin(), axes.begin() + dim});
  const auto synonyms = column_synonyms(dim);
  for (const std::string& name : csv.header()) {
    const auto meant = meant_column(name, synonyms);
    if (!meant || csv.has(*meant)) continue;
    csv.refuse_header(fmt::format(
        "unknown column {}; did you mean '{}'? To have it ignored, start its name with 'note_'",
        support::quote(name), *meant));
  }
  return csv;
}

}  // namespace sphi::solver
