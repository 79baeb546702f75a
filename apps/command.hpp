#pragma once

#include <filesystem>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// CLI11 is slow to compile, so only command.cpp includes it.
namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
class Option;
}  // namespace CLI

namespace sphi::apps {

/// A handle on one option or positional argument, to state its rules.
class Option {
 public:
  explicit Option(CLI::Option* option) : option_(option) {}

  Option required() const;
  Option choices(const std::vector<std::string>& words) const;
  /// Both ends are allowed.
  Option range(double least, double most = std::numeric_limits<double>::infinity()) const;
  Option excludes(Option other) const;
  /// What the help shows for the value, such as "FILE".
  Option value_name(const std::string& name) const;
  /// Whether the user gave it. Ask in the action.
  bool given() const;

 private:
  CLI::Option* option_;
};

/// A handle on the program or on one of its subcommands.
///
///     auto options = std::make_shared<TableOptions>();
///     Command table = program.subcommand("table", "Write a table", "sphi table --dim 2 -o w.csv");
///     table.option("--dim", options->dim, "Dimension").range(1, 3);
///     table.option("-o,--output", options->output, "The table's file").required();
///     table.action([options] { write_table(*options); });
class Command {
 public:
  Command(const std::string& name, const std::string& description, const std::string& version);

  Command subcommand(const std::string& name, const std::string& description,
                     const std::string& example);

  /// T is std::string, int, double or std::filesystem::path, a std::optional of one, or
  /// std::vector<std::string> for an option that may be repeated. `target` holds the default.
  template <class T>
  Option option(const std::string& names, T& target, const std::string& description);

  /// As `option`. A vector takes all the remaining arguments.
  template <class T>
  Option positional(const std::string& name, T& target, const std::string& description) {
    return option(name, target, description);
  }

  Option flag(const std::string& names, bool& target, const std::string& description);

  /// What the subcommand does once its arguments are read. It fails by throwing.
  void action(std::function<void()> work);

  /// Runs the chosen action, or prints the help or the version. Bad usage is an InputError.
  void run(int argc, const char* const* argv);

 private:
  explicit Command(std::shared_ptr<CLI::App> app) : app_(std::move(app)) {}

  std::shared_ptr<CLI::App> app_;
};

}  // namespace sphi::apps
