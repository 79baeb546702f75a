#include "solver/case/toml_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sphi/error.hpp>

#include "support/encoding.hpp"

namespace sphi::solver {
namespace {

constexpr int deepest_nesting = 16;

/// The place of the last character of the string that opens at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  const char mark = text[start];
  const std::string triple(3, mark);
  const bool multiline = text.substr(start).starts_with(triple);
  for (std::size_t k = start + (multiline ? 3 : 1); k < text.size(); ++k) {
    if (mark == '"' && text[k] == '\\') {
      ++k;
    } else if (multiline && text.substr(k).starts_with(triple)) {
      return std::min(text.find_first_not_of(mark, k), text.size()) - 1;
    } else if (!multiline && (text[k] == mark || text[k] == '\n')) {
      return k;
    }
  }
  return text.size();
}

}  // namespace

void require_shallow(std::string_view text, const std::string& file_name) {
  int brackets = 0;
  int dots = 0;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char c = text[k];
    if (c == '"' || c == '\'') k = end_of_string(text, k);
    if (c == '#') k = std::min(text.find('\n', k), text.size()) - 1;
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') brackets = std::max(0, brackets - 1);
    if (c == '.') ++dots;
    if (c == ',' || c == '=' || c == '\n') dots = 0;
    if (brackets <= deepest_nesting && dots < deepest_nesting) continue;
    const auto line = 1 + std::ranges::count(text.substr(0, k), '\n');
    throw InputError(fmt::format("{}nested more deeply than the limit of {} levels",
                                 file_name.empty() ? "" : fmt::format("{}:{}: ", file_name, line),
                                 deepest_nesting));
  }
}

std::string syntax_hint(std::string_view text, std::size_t line) {
  for (; line > 1; --line) text.remove_prefix(std::min(text.size(), text.find('\n') + 1));
  text = text.substr(0, text.find_first_of("\n#"));
  const auto has = [&](std::initializer_list<std::string_view> parts) {
    return std::ranges::any_of(
        parts, [&](std::string_view part) { return text.find(part) != std::string_view::npos; });
  };
  if (has({support::unknown_character}))
    return "; this is a legacy code page, so save the file as UTF-8";
  if (has({"“", "”", "„", "‘", "’"})) return "; write straight quotes, not curly ones";
  if (has({"\u00A0", "\u200B"})) return "; the line has a no-break or zero-width space";
  if (has({"−", "–"})) return "; write the minus sign as -";
  if (has({"True", "TRUE", "False", "FALSE"})) return "; true and false are in lower case";
  if (has({"\\"})) return "; write a path with /";
  if (has({","}) && !has({"[", "{", "\"", "'"}))
    return "; write numbers with a decimal point and no commas";
  if (has({"="}) && !has({"\"", "'"}))
    return "; text and formulas need quotes, and numbers read like 0.5 or 1e-3";
  return "";
}

}  // namespace sphi::solver
