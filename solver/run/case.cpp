#include <fmt/format.h>

#include <sphi/error.hpp>
#include <sphi/solver/case.hpp>

#include "solver/case/built_in.hpp"
#include "solver/case/given_particles.hpp"
#include "solver/case/read_settings.hpp"
#include "solver/isa/dispatch.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace sphi::solver {

Case Case::load(const std::filesystem::path& file_or_name,
                const std::vector<std::string>& overrides) {
  const std::string name = file_or_name.string();
  const bool is_bare_name = !file_or_name.has_parent_path() && !file_or_name.has_extension();
  std::error_code ignored;
  if (!is_bare_name || std::filesystem::is_regular_file(file_or_name, ignored)) {
    return parse(support::read_text(file_or_name, 4 * support::mebibyte), overrides, file_or_name);
  }
  if (built_in_cases().contains(name)) return parse(built_in_cases().at(name), overrides, name);
  std::vector<std::string> names;
  for (const auto& entry : built_in_cases()) names.push_back(entry.first);
  throw InputError(
      fmt::format("{}: no such file or built-in case; {}", name, support::suggestion(name, names)));
}

Case Case::parse(std::string_view toml, const std::vector<std::string>& overrides,
                 const std::filesystem::path& file) {
  return Case(
      std::make_shared<const Settings>(read_settings(toml, file, overrides, known_schemes())));
}

Case Case::with_particles(std::map<std::string, std::vector<double>> columns) const {
  return Case(
      std::make_shared<const Settings>(with_given_particles(*settings_, std::move(columns))));
}

const std::string& Case::to_toml() const { return settings_->toml; }

filters::FilterTable Case::filter_table(const TableMaker& make) const {
  const FilterSource& source = settings_->filter;
  try {
    if (!source.table.empty()) return filters::read_table(source.table);
    if (!make) throw InputError("this program cannot build tables; name one with method.table");
    // Only sphi differentiates with φ_n; the other schemes need w alone.
    const Method& method = settings_->method;
    const int order = method.scheme.deconvolves ? method.order : 0;
    return make(source.kernel, settings_->domain.dim, order, source.support);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", source.place, error.what()));
  }
}

const Settings& settings_of(const Case& source) { return *source.settings_; }

}  // namespace sphi::solver
