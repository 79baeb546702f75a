#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <sphi/filters/moments.hpp>

#include "apps/commands.hpp"
#include "apps/filter_options.hpp"

namespace sphi::apps {
namespace {

using filters::Moments;

struct MomentsOptions {
  FilterOptions filter;
  int count = 6;
  int digits = 12;
  std::string format = "text";
  bool exact = false;
  bool check_determinant = false;
};

struct MomentColumn {
  const char* name;
  std::vector<std::string> Moments::*values;
};

constexpr std::array<MomentColumn, 6> moment_columns{{{"J", &Moments::J},
                                                      {"Theta", &Moments::Theta},
                                                      {"M", &Moments::M},
                                                      {"M_tilde", &Moments::M_tilde},
                                                      {"L", &Moments::L},
                                                      {"L_approx", &Moments::L_approx}}};

void print_moments_json(const FilterOptions& filter, const Moments& moments) {
  nlohmann::ordered_json json{{"kernel", filter.kernel},
                              {"dim", filter.dim},
                              {"order", filter.order},
                              {"normalization", moments.normalization}};
  for (const auto& [name, values] : moment_columns) json[name] = moments.*values;
  fmt::print("{}\n", json.dump(2));
}

/// A header row and numbers alone, so that any CSV reader takes it.
void print_moments_csv(const Moments& moments) {
  fmt::print("k");
  for (const MomentColumn& column : moment_columns) fmt::print(",{}", column.name);
  fmt::print(",normalization\n");
  for (std::size_t k = 0; k < moments.J.size(); ++k) {
    fmt::print("{}", k);
    for (const MomentColumn& column : moment_columns)
      fmt::print(",{}", (moments.*column.values)[k]);
    fmt::print(",{}\n", moments.normalization);
  }
}

void print_moments_text(const FilterOptions& filter, const Moments& moments) {
  std::vector<std::string> lines{"  k"};
  for (std::size_t k = 0; k < moments.J.size(); ++k) lines.push_back(fmt::format("{:>3}", k));
  for (const auto& [name, values] : moment_columns) {
    const std::size_t start = std::ranges::max(lines, {}, &std::string::size).size() + 2;
    for (std::size_t line = 0; line < lines.size(); ++line) {
      const std::string cell = line == 0 ? name : (moments.*values)[line - 1];
      lines[line].resize(cell.starts_with('-') ? start : start + 1, ' ');
      lines[line] += cell;
    }
  }
  fmt::print("{} in {}D, order {}\nnormalization {}\n\n", filter.kernel, filter.dim, filter.order,
             moments.normalization);
  for (const std::string& line : lines) fmt::print("{}\n", line);
}

void run_moments(const MomentsOptions& options) {
  const FilterOptions& filter = options.filter;
  const Moments moments = filters::compute_moments(
      filter.kernel, filter.dim, filter.order, options.count, options.digits,
      {.support = filter.support,
       .exact = options.exact,
       .check_determinant = options.check_determinant});
  if (options.check_determinant)
    fmt::print(stderr, "The determinant agrees with the recurrence for every M_k.\n");
  if (options.format == "json") {
    print_moments_json(filter, moments);
  } else if (options.format == "csv") {
    print_moments_csv(moments);
  } else {
    print_moments_text(filter, moments);
  }
}

}  // namespace

void add_moments(Command& program) {
  auto options = std::make_shared<MomentsOptions>();
  Command command =
      program.subcommand("moments", "Print a kernel's moments and deconvolution coefficients",
                         "sphi moments --kernel rational:9 --dim 2 --order 2 --digits 30");
  options->filter.add_to(command);
  command.option("--count", options->count, "How many of each, from k = 0").range(1);
  command.option("--digits", options->digits, "Significant digits").range(1);
  command.option("--format", options->format, "Output format").choices({"text", "csv", "json"});
  command.flag("--exact", options->exact,
               "Fractions in place of decimals, for a polynomial kernel");
  command.flag("--check-determinant", options->check_determinant,
               "Also compute M_k from the paper's determinant, and fail unless they agree");
  command.action([options] { run_moments(*options); });
}

}  // namespace sphi::apps
