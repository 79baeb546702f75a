#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <sphi/filters/table.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace sphi::solver {

struct Settings;

/// Builds the table of a kernel, dimension, order and support: pass sphi::filters::make_table.
using TableMaker =
    std::function<filters::FilterTable(std::string_view, int, int, std::optional<double>)>;

/// A case file, read and checked. Every function throws InputError with file, line, key and cause.
class Case {
 public:
  /// Reads a file, or the built-in case of that name. Each override is "section.key=value".
  static Case load(const std::filesystem::path& file_or_name,
                   const std::vector<std::string>& overrides = {});

  /// Reads TOML text. `file` names it in messages, and its folder is the base of relative paths.
  static Case parse(std::string_view toml, const std::vector<std::string>& overrides = {},
                    const std::filesystem::path& file = "case");

  /// The case with these particles in place of its blocks. The columns are those of a particle
  /// file: "x", "y" and "z" up to the dimension, and any of "u", "v", "w", "pressure", "density"
  /// and "mass". The first block gives the rest. A run saves them as initial_particles.csv.
  Case with_particles(std::map<std::string, std::vector<double>> columns) const;

  /// The case with every default filled in.
  const std::string& to_toml() const;

  /// Reads `method.table`, or has `make` build the table of `method.kernel`.
  filters::FilterTable filter_table(const TableMaker& make = {}) const;

 private:
  friend const Settings& settings_of(const Case& source);
  explicit Case(std::shared_ptr<const Settings> settings) : settings_(std::move(settings)) {}

  std::shared_ptr<const Settings> settings_;
};

}  // namespace sphi::solver
