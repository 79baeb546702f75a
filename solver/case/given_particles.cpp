#include "solver/case/given_particles.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>
#include <sstream>

#include "solver/case/read_shape.hpp"
#include "support/text.hpp"

namespace sphi::solver {
namespace {

void require_sound_columns(const ParticleFile::Columns& columns, int dim) {
  std::vector<std::string> known{"pressure", "density", "mass"};
  for (int a = 0; a < dim; ++a) {
    known.emplace_back(1, "uvw"[a]);
    known.emplace_back(1, "xyz"[a]);
    if (!columns.contains(known.back())) {
      throw InputError(
          fmt::format("the particles of a {}D case need the column {}", dim, known.back()));
    }
  }
  const std::size_t rows = columns.at("x").size();
  if (rows == 0) throw InputError("there are no particles");
  for (const auto& [name, values] : columns) {
    if (std::ranges::count(known, name) == 0) {
      throw InputError(fmt::format("the particles of a {}D case have no column {}; {}", dim,
                                   support::quote(name), support::suggestion(name, known)));
    }
    if (values.size() != rows) {
      throw InputError(fmt::format("{} has {} values for {} particles", name, values.size(), rows));
    }
    const auto bad = std::ranges::find_if(values, [](double v) { return !std::isfinite(v); });
    if (bad != values.end())
      throw InputError(fmt::format("particle {}: {} is {}", bad - values.begin(), name, *bad));
  }
}

std::string with_one_block_from_file(const std::string& text) {
  toml::table document = toml::parse(text);
  toml::table block = *document["block"][0].as_table();
  for (const std::string& key : with_shape_keys({"jitter"})) block.erase(key);
  block.insert("file", given_particles_file);
  document.insert_or_assign("block", toml::array{std::move(block)});
  std::ostringstream changed;
  changed << toml::toml_formatter(document, toml::format_flags::allow_unicode_strings) << '\n';
  return changed.str();
}

}  // namespace

Settings with_given_particles(Settings settings, ParticleFile::Columns columns) {
  require_sound_columns(columns, settings.domain.dim);
  settings.blocks.resize(1);
  settings.blocks[0].jitter = 0;
  settings.blocks[0].shape = ParticleFile{
      {given_particles_file}, std::make_shared<const ParticleFile::Columns>(std::move(columns))};
  settings.toml = with_one_block_from_file(settings.toml);
  return settings;
}

std::optional<std::string> given_particles_as_csv(const Settings& settings) {
  const auto* file = std::get_if<ParticleFile>(&settings.blocks[0].shape);
  if (file == nullptr || !file->in_memory) return std::nullopt;
  std::string text;
  for (const auto& column : *file->in_memory) text += column.first + ',';
  text.back() = '\n';
  for (std::size_t row = 0; row < file->in_memory->at("x").size(); ++row) {
    for (const auto& column : *file->in_memory) text += fmt::format("{},", column.second[row]);
    text.back() = '\n';
  }
  return text;
}

}  // namespace sphi::solver
