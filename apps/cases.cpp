#include <fmt/format.h>

#include <sphi/error.hpp>

#include "apps/commands.hpp"
#include "solver/case/built_in.hpp"
#include "solver/case/settings.hpp"
#include "support/text.hpp"

namespace sphi::apps {
namespace {

void list_cases() {
  for (const auto& [name, text] : solver::built_in_cases()) {
    const auto parsed = solver::Case::parse(text, {}, name);
    fmt::print("{:<22}{}\n", name, settings_of(parsed).title);
  }
}

void print_case(const std::string& name) {
  const auto& cases = solver::built_in_cases();
  if (!cases.contains(name)) {
    std::vector<std::string> names;
    names.reserve(cases.size());
    for (const auto& entry : cases) names.push_back(entry.first);
    throw InputError(fmt::format("no built-in case {}; {}", support::quote(name),
                                 support::suggestion(name, names)));
  }
  fmt::print("{}", cases.at(name));
}

}  // namespace

void add_cases(Command& program) {
  auto name = std::make_shared<std::optional<std::string>>();
  Command cases = program.subcommand("cases", "List the built-in cases, or print one to change",
                                     "sphi cases taylor-green > my-case.toml");
  cases.positional("name", *name, "The case to print");
  cases.action([name] { *name ? print_case(**name) : list_cases(); });
}

}  // namespace sphi::apps
