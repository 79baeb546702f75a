#include <algorithm>
#include <array>
#include <cstdlib>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <sphi/spectral/spectrum.hpp>

#include "apps/commands.hpp"
#include "apps/filter_or_table.hpp"
#include "apps/warning.hpp"

namespace sphi::apps {
namespace {

using spectral::Spectrum;

struct SpectrumArguments {
  FilterOrTable source;
  spectral::SpectrumOptions options;
  int digits = 12;
  std::string format = "text";
  std::optional<std::filesystem::path> plot;
};

constexpr std::array spectrum_columns{
    std::pair{"k", &Spectrum::k}, std::pair{"w_hat", &Spectrum::w_hat},
    std::pair{"phi_hat", &Spectrum::phi_hat}, std::pair{"transfer", &Spectrum::transfer}};

constexpr std::array spectrum_numbers{
    std::pair{"c_dissipation", &Spectrum::c_dissipation},
    std::pair{"c_instability", &Spectrum::c_instability},
    std::pair{"dissipation_restored", &Spectrum::dissipation_restored},
    std::pair{"dissipation_total", &Spectrum::dissipation_total},
    std::pair{"instability_restored", &Spectrum::instability_restored},
    std::pair{"instability_total", &Spectrum::instability_total}};

void print_spectrum_json(const SpectrumArguments& arguments, const Spectrum& spectrum) {
  const FilterOptions& filter = arguments.source.filter;
  nlohmann::ordered_json json{{"kernel", filter.kernel},
                              {"dim", filter.dim},
                              {"order", filter.order},
                              {"cutoff", arguments.options.cutoff},
                              {"dissipation_exponent", arguments.options.dissipation_exponent},
                              {"instability_exponent", arguments.options.instability_exponent}};
  for (const auto& [name, number] : spectrum_numbers) json[name] = spectrum.*number;
  for (const auto& [name, column] : spectrum_columns) json[name] = spectrum.*column;
  fmt::print("{}\n", json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace));
}

/// A header row and numbers alone, so that any CSV reader takes it.
void print_spectrum_csv(const Spectrum& spectrum) {
  for (std::size_t row = 0; row <= spectrum.k.size(); ++row) {
    std::string line;
    for (const auto& [name, column] : spectrum_columns) {
      line += (row == 0 ? name : (spectrum.*column)[row - 1]) + ',';
    }
    for (const auto& [name, number] : spectrum_numbers)
      line += (row == 0 ? name : spectrum.*number) + ',';
    line.pop_back();
    fmt::print("{}\n", line);
  }
}

void print_spectrum_text(const SpectrumArguments& arguments, const Spectrum& spectrum) {
  const FilterOptions& filter = arguments.source.filter;
  fmt::print("{} in {}D, order {}, cut-off {}\n\n", filter.kernel, filter.dim, filter.order,
             arguments.options.cutoff);
  for (const auto& [name, number] : spectrum_numbers)
    fmt::print("{:<22}{}\n", name, spectrum.*number);
  std::vector<std::string> lines(spectrum.k.size() + 1);
  for (const auto& [name, column] : spectrum_columns) {
    const std::size_t start = std::ranges::max(lines, {}, &std::string::size).size() + 1;
    for (std::size_t row = 0; row < lines.size(); ++row) {
      const std::string cell = row == 0 ? name : (spectrum.*column)[row - 1];
      lines[row].resize(cell.starts_with('-') ? start : start + 1, ' ');
      lines[row] += cell;
    }
  }
  fmt::print("\n");
  for (const std::string& line : lines) fmt::print("{}\n", line);
}

support::Plot spectrum_plot(const FilterOptions& filter, const Spectrum& spectrum) {
  const auto numbers = [](const std::vector<std::string>& texts) {
    std::vector<double> values;
    values.reserve(texts.size());
    for (const std::string& text : texts) values.push_back(std::strtod(text.c_str(), nullptr));
    return values;
  };
  const std::vector<double> k = numbers(spectrum.k);
  return {.title = fmt::format("{} in {}D, order {}", filter.kernel, filter.dim, filter.order),
          .x = {.label = "kh"},
          .y = {.label = "Fourier transform"},
          .series = {{.label = "w", .x = k, .y = numbers(spectrum.w_hat)},
                     {.label = "φ", .x = k, .y = numbers(spectrum.phi_hat)},
                     {.label = "their product", .x = k, .y = numbers(spectrum.transfer)}}};
}

void run_spectrum(SpectrumArguments& arguments) {
  if (arguments.plot) support::check_plot_path(*arguments.plot);
  const auto table = arguments.source.read();
  const FilterOptions& filter = arguments.source.filter;
  arguments.options.support = filter.support;
  const auto compute = [&](int digits, const spectral::SpectrumOptions& options) {
    return table ? spectral::compute_spectrum(*table, digits, options)
                 : spectral::compute_spectrum(filter.kernel, filter.dim, filter.order, digits,
                                              options);
  };
  const Spectrum spectrum = compute(arguments.digits, arguments.options);
  if (arguments.format == "json") {
    print_spectrum_json(arguments, spectrum);
  } else if (arguments.format == "csv") {
    print_spectrum_csv(spectrum);
  } else {
    print_spectrum_text(arguments, spectrum);
  }
  if (!arguments.plot) return;
  spectral::SpectrumOptions smooth = arguments.options;
  smooth.points = 401;
  save_plot_or_warn(spectrum_plot(filter, compute(8, smooth)), *arguments.plot);
}

}  // namespace

void add_spectrum(Command& program) {
  auto arguments = std::make_shared<SpectrumArguments>();
  spectral::SpectrumOptions& options = arguments->options;
  Command command = program.subcommand(
      "spectrum", "Print a pair's Fourier transforms, dissipation and instability",
      "sphi spectrum --kernel wendland-c6 --dim 2 --order 1 --digits 30 --plot spectrum.svg");
  arguments->source.add_to(command);
  command.option("--digits", arguments->digits, "Significant digits; a table may give fewer")
      .range(1);
  command.option("--k-max", options.k_max, "The grid's largest kh, such as 12 or 2*pi")
      .value_name("K");
  command.option("--points", options.points, "Points of the grid, from kh = 0").range(2);
  command.option("--cutoff", options.cutoff, "The kh up to which the coefficients integrate")
      .value_name("K");
  command
      .option("--dissipation-exponent", options.dissipation_exponent,
              "a of the flow's spectrum k^a")
      .value_name("A");
  command
      .option("--instability-exponent", options.instability_exponent,
              "a of the error's spectrum k^a")
      .value_name("A");
  command.option("--format", arguments->format, "Output format").choices({"text", "csv", "json"});
  command.option("--plot", arguments->plot, "Also draw the transforms, as .svg, .png or .pdf")
      .value_name("FILE");
  command.action([arguments] { run_spectrum(*arguments); });
}

}  // namespace sphi::apps
