#include "apps/command.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cctype>
#include <cmath>
#include <sphi/error.hpp>

#include "support/text.hpp"

namespace sphi::apps {
namespace {

// Each gives false if the text is no value of the type. CLI11's own would take "nan", and 010 as 8.
bool read_argument(const std::string& text, std::string& target) {
  target = text;
  return true;
}
bool read_argument(const std::string& text, std::filesystem::path& target) {
  target = text;
  return !text.empty();
}
bool read_argument(const std::string& text, int& target) {
  const auto value = support::parse_int(text);
  target = value.value_or(target);
  return value.has_value();
}
bool read_argument(const std::string& text, double& target) {
  const auto value = support::parse_double(text);
  target = value.value_or(target);
  return value.has_value();
}
template <class T>
bool read_argument(const std::string& text, std::optional<T>& target) {
  return read_argument(text, target.emplace());
}
bool read_argument(const std::string& text, std::vector<std::string>& target) {
  target.push_back(text);
  return true;
}

/// CLI11 takes whatever follows an option as its value. A formula may begin with one minus sign.
bool looks_like_option(const std::string& text) {
  return text == "-o" || text == "-h" ||
         (text.starts_with("--") && std::isalpha(static_cast<unsigned char>(text[2])) != 0);
}

/// How the help and the errors speak of an option's value.
struct ValueWords {
  std::string name, kind, default_value;
};
ValueWords value_words(const std::string& value) { return {"TEXT", "text", value}; }
ValueWords value_words(const std::filesystem::path& value) { return {"PATH", "a path", value}; }
ValueWords value_words(int value) { return {"INT", "a whole number", std::to_string(value)}; }
ValueWords value_words(double value) {
  return {"NUMBER", "a finite number", fmt::format("{}", value)};
}
ValueWords value_words(const std::vector<std::string>& /*values*/) { return {"TEXT", "text", ""}; }
template <class T>
ValueWords value_words(const std::optional<T>& /*value*/) {
  ValueWords words = value_words(T{});
  words.default_value.clear();
  return words;
}

/// Names the first argument that nothing took, with the nearest option or subcommand.
std::string unknown_argument(const CLI::App& app, const std::string& argument) {
  std::vector<std::string> known;
  if (argument.starts_with('-')) {
    for (const CLI::Option* option : app.get_options()) {
      for (const auto& name : option->get_lnames()) known.push_back("--" + name);
    }
  } else {
    for (const CLI::App* command : app.get_subcommands({})) known.push_back(command->get_name());
  }
  if (known.empty()) return "unexpected argument " + support::quote(argument);
  return fmt::format("unknown {} {}; {}", argument.starts_with('-') ? "option" : "command",
                     support::quote(argument),
                     support::suggestion(argument.substr(0, argument.find('=')), known));
}

/// A misspelt option also leaves a required one missing, so the misspelling is reported first.
[[noreturn]] void refuse_usage(const CLI::App& program, std::string cause) {
  const auto chosen = program.get_subcommands();
  std::string name = program.get_name();
  if (!chosen.empty()) name += " " + chosen.front()->get_name();
  for (const CLI::App* app : {chosen.empty() ? &program : chosen.front(), &program}) {
    if (app->remaining_size() > 0) cause = unknown_argument(*app, app->remaining().front());
  }
  throw InputError(fmt::format("{}\nSee '{} --help'.", cause, name));
}

}  // namespace

Option Option::required() const { return Option(option_->required()->default_str("")); }

Option Option::choices(const std::vector<std::string>& words) const {
  option_->type_name(support::join(words, "|"));
  return Option(option_->check([words](const std::string& text) -> std::string {
    if (std::find(words.begin(), words.end(), text) != words.end()) return "";
    return fmt::format("{} is not one of {}", support::quote(text), support::join(words));
  }));
}

Option Option::range(double least, double most) const {
  const std::string rule = std::isinf(most) ? fmt::format("{} or more", least)
                                            : fmt::format("from {} to {}", least, most);
  option_->description(fmt::format("{} ({})", option_->get_description(), rule));
  return Option(option_->check([=](const std::string& text) -> std::string {
    const auto value = support::parse_double(text);
    if (!value || (*value >= least && *value <= most)) return "";  // reading refuses a non-number
    return fmt::format("must be {}, not {}", rule, text);
  }));
}

Option Option::excludes(Option other) const { return Option(option_->excludes(other.option_)); }
Option Option::value_name(const std::string& name) const {
  return Option(option_->type_name(name));
}
bool Option::given() const { return option_->count() > 0; }

Command::Command(const std::string& name, const std::string& description,
                 const std::string& version)
    : app_(std::make_shared<CLI::App>(description, name)) {
  app_->set_version_flag("--version", name + " " + version, "Print the version and exit");
  app_->require_subcommand(1);
  app_->footer(
      fmt::format("Each subcommand has its own help: {0} SUBCOMMAND --help\n\nExample:\n  {0} run "
                  "taylor-green -o results",
                  name));
}

Command Command::subcommand(const std::string& name, const std::string& description,
                            const std::string& example) {
  CLI::App* command = app_->add_subcommand(name, description);
  command->footer("Example:\n  " + example);
  return Command(std::shared_ptr<CLI::App>(app_, command));
}

template <class T>
Option Command::option(const std::string& names, T& target, const std::string& description) {
  const ValueWords words = value_words(target);
  const CLI::callback_t read = [&target, names, kind = words.kind](const CLI::results_t& texts) {
    for (const auto& text : texts) {
      if (names.starts_with('-') && looks_like_option(text)) {
        throw CLI::ValidationError(
            names.substr(names.rfind(',') + 1),
            fmt::format("needs {}, but the option {} follows it", kind, support::quote(text)));
      }
      if (read_argument(text, target)) continue;
      throw CLI::ValidationError(names.substr(names.rfind(',') + 1),
                                 fmt::format("{} is not {}", support::quote(text), kind));
    }
    return true;
  };
  CLI::Option* added = app_->add_option(names, read, description);
  added->type_name(words.name)->default_str(words.default_value);
  if constexpr (std::is_same_v<T, std::vector<std::string>>) {
    added->take_all();
    if (added->get_positional()) added->expected(1, -1)->allow_extra_args();
  }
  return Option(added);
}

template Option Command::option(const std::string&, std::string&, const std::string&);
template Option Command::option(const std::string&, int&, const std::string&);
template Option Command::option(const std::string&, double&, const std::string&);
template Option Command::option(const std::string&, std::filesystem::path&, const std::string&);
template Option Command::option(const std::string&, std::optional<std::string>&,
                                const std::string&);
template Option Command::option(const std::string&, std::optional<int>&, const std::string&);
template Option Command::option(const std::string&, std::optional<double>&, const std::string&);
template Option Command::option(const std::string&, std::optional<std::filesystem::path>&,
                                const std::string&);
template Option Command::option(const std::string&, std::vector<std::string>&, const std::string&);

Option Command::flag(const std::string& names, bool& target, const std::string& description) {
  return Option(app_->add_flag_callback(
      names, [&target] { target = true; }, description));
}

void Command::action(std::function<void()> work) { app_->callback(std::move(work)); }

void Command::run(int argc, const char* const* argv) {
  try {
    app_->parse(argc, argv);
  } catch (const CLI::Success& request) {
    app_->exit(request);
  } catch (const CLI::ParseError& error) {
    refuse_usage(*app_, error.what());
  }
}

}  // namespace sphi::apps
