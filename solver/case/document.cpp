#include "solver/case/document.hpp"

#include <fmt/format.h>

#include <charconv>
#include <sphi/error.hpp>

#include "solver/case/toml_text.hpp"
#include "support/text.hpp"

namespace sphi::solver {
namespace {

/// A table whose key "value" holds the text as TOML, or else as a string: sph needs no quotes.
toml::table parse_override_value(const std::string& text) {
  const std::string origin = override_origin(text);
  try {
    toml::table parsed = toml::parse("value = " + text, origin);
    if (parsed.size() == 1) return parsed;
  } catch (const toml::parse_error&) {
  }
  toml::table parsed = toml::parse("value = ''", origin);
  parsed.get("value")->as_string()->get() = text;
  return parsed;
}

/// Sets a dotted key below a node. In a list of sections, "block.1.key" sets the second and
/// "block.key" sets all.
void assign(toml::node& node, std::string_view path, const std::string& value) {
  const std::size_t dot = path.find('.');
  const std::string_view head = path.substr(0, dot);
  const std::string_view rest = dot == std::string_view::npos ? "" : path.substr(dot + 1);
  if (node.is_array_of_tables()) {
    toml::array& list = *node.as_array();
    std::size_t index = 0;
    if (std::from_chars(head.begin(), head.end(), index).ec != std::errc{}) {
      for (toml::node& item : list) assign(item, path, value);
    } else if (index < list.size()) {
      assign(list[index], rest, value);
    } else {
      throw InputError(fmt::format("the case has entries 0 to {} there", list.size() - 1));
    }
  } else if (!node.is_table() || head.empty()) {
    throw InputError("expected section.key=value");
  } else if (rest.empty()) {
    toml::table parsed = parse_override_value(value);
    parsed.get("value")->visit([&](auto& item) {
      node.as_table()->insert_or_assign(head, std::move(item), toml::preserve_source_value_flags);
    });
  } else {
    node.as_table()->insert(head, toml::table{});
    assign(*node.as_table()->get(head), rest, value);
  }
}

void apply_override(toml::table& document, const std::string& assignment) {
  try {
    require_shallow(assignment, "");
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) throw InputError("expected section.key=value");
    const std::string key(support::trim(std::string_view(assignment).substr(0, equals)));
    const std::string value(support::trim(std::string_view(assignment).substr(equals + 1)));
    assign(document, key, value);
    // A table replaces the file's kernel, and a kernel its table.
    if (key == "method.kernel") document["method"].as_table()->erase("table");
    if (key == "method.table") document["method"].as_table()->erase("kernel");
  } catch (const InputError& error) {
    throw InputError(fmt::format("--set {}: {}", assignment, error.what()));
  }
}

}  // namespace

toml::table parse_document(std::string_view text, const std::filesystem::path& file,
                           const std::vector<std::string>& overrides) {
  require_shallow(text, file.string());
  toml::table document;
  try {
    document = toml::parse(text, file.string());
  } catch (const toml::parse_error& error) {
    const std::size_t line = error.source().begin.line;
    throw InputError(fmt::format("{}:{}: {}{}", file.string(), line, error.description(),
                                 syntax_hint(text, line)));
  }
  for (const std::string& assignment : overrides) apply_override(document, assignment);
  return document;
}

void read_constants(toml::table& document, CaseContext& context) {
  if (!document.contains("constants")) return;
  toml::table* table = document["constants"].as_table();
  if (table == nullptr) {
    throw InputError(fmt::format("{}: constants: must be a section, written [constants]",
                                 place_of(*document.get("constants"), context.file)));
  }
  Section::Keys pending;
  for (const auto& [key, value] : *table) pending.emplace_back(key.str());
  std::ranges::stable_sort(
      pending, {}, [&](const std::string& name) { return table->get(name)->source().begin.line; });
  Section constants(*table, "constants", pending, context);
  for (const char* name : {"x", "y", "z", "t", "pi"}) {
    if (constants.has(name)) constants.refuse(name, "this name is taken; choose another");
  }
  // Take whichever can be worked out, until none can; then the first one's error is the cause.
  const auto resolve = [&](const std::string& name) {
    try {
      const double value = constants.number(name, {});
      context.constants[name] = value;
      return true;
    } catch (const InputError&) {
      return false;
    }
  };
  while (std::erase_if(pending, resolve) > 0) {
  }
  if (!pending.empty()) constants.number(pending.front(), {});
}

}  // namespace sphi::solver
