#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <sphi/error.hpp>
#include <sstream>
#include <utility>

#include "apps/commands.hpp"
#include "solver/run/read_vtu.hpp"
#include "support/plot.hpp"
#include "support/text.hpp"
#include "validation/spectral_reference.hpp"

namespace sphi::apps {
namespace {

struct EnergyArguments {
  std::filesystem::path snapshot;
  std::optional<std::filesystem::path> case_file, plot;
  std::optional<std::string> box;
  std::optional<int> reference_grid;
  double band = spectral::default_band;
  std::string format = "text";
};

struct EnergyReport {
  std::vector<std::pair<std::string, double>> numbers;
  std::vector<std::pair<std::string, std::vector<double>>> columns;  ///< the first is k
};

spectral::PeriodicBox box_of_sides(const std::string& text) {
  spectral::PeriodicBox box;
  std::istringstream words(text + ',');
  for (std::string word; std::getline(words, word, ',');) {
    const double side = support::parse_double(word).value_or(0);
    if (box.dim == 3 || !std::isfinite(side) || side <= 0) {
      box.dim = 0;
      break;
    }
    box.size[box.dim++] = side;
  }
  if (box.dim == 0) {
    throw InputError("--box takes 1 to 3 positive lengths, as in 1,2; not " + support::quote(text));
  }
  return box;
}

solver::Case case_of_snapshot(const EnergyArguments& arguments) {
  if (arguments.case_file) return solver::Case::load(*arguments.case_file);
  const std::filesystem::path beside = arguments.snapshot.parent_path() / "case.toml";
  if (!std::filesystem::exists(beside)) {
    throw InputError(fmt::format("there is no {}; give --case or --box", beside.string()));
  }
  return solver::Case::load(beside);
}

EnergyReport measure_energy(const EnergyArguments& arguments) {
  const solver::Snapshot snapshot = solver::read_vtu(arguments.snapshot);
  const auto source = arguments.box ? std::nullopt : std::optional(case_of_snapshot(arguments));
  const spectral::PeriodicBox box =
      source ? validation::periodic_box(settings_of(*source).domain) : box_of_sides(*arguments.box);
  const auto spectrum = validation::snapshot_spectrum(box, snapshot, arguments.band);
  std::vector<double> k(spectrum.energy.size());
  for (std::size_t s = 0; s < k.size(); ++s) k[s] = static_cast<double>(s) * spectrum.shell_width;
  EnergyReport report{{{"time", snapshot.time}, {"unresolved_energy", spectrum.unresolved}},
                      {{"k", k}, {"energy", spectrum.energy}}};
  if (!arguments.reference_grid) return report;

  auto flow = validation::reference_flow(settings_of(*source), *arguments.reference_grid);
  if (const std::size_t least = 3 * k.size(); std::cmp_less(*arguments.reference_grid, least)) {
    throw InputError(fmt::format("--reference must be {} or more to hold every shell", least));
  }
  flow.advance_to(snapshot.time);
  report.columns.emplace_back("reference", flow.spectrum().energy).second.resize(k.size());
  report.numbers.emplace_back(
      "velocity_error",
      validation::relative_error(snapshot.velocity, flow.velocity_at(snapshot.position)));
  return report;
}

void print_energy(const EnergyReport& report, const std::string& format) {
  if (format == "json") {
    nlohmann::ordered_json json;
    for (const auto& [name, value] : report.numbers) json[name] = value;
    for (const auto& [name, values] : report.columns) json[name] = values;
    fmt::print("{}\n", json.dump(2));
    return;
  }
  const bool csv = format == "csv";
  if (!csv) {
    for (const auto& [name, value] : report.numbers) fmt::print("{:<19}{:.6g}\n", name, value);
    fmt::print("\n");
  }
  for (std::size_t row = 0; row <= report.columns[0].second.size(); ++row) {
    std::vector<std::string> cells;
    for (const auto& [name, values] : report.columns) {
      if (row == 0) {
        cells.push_back(csv ? name : fmt::format("{:>14}", name));
      } else {
        const double value = values[row - 1];
        cells.push_back(csv ? fmt::format("{}", value) : fmt::format("{:14.5e}", value));
      }
    }
    fmt::print("{}\n", support::join(cells, csv ? "," : ""));
  }
}

void run_energy_spectrum(const EnergyArguments& arguments) {
  if (arguments.plot) support::check_plot_path(*arguments.plot);
  const EnergyReport report = measure_energy(arguments);
  print_energy(report, arguments.format);
  if (!arguments.plot) return;
  if (!support::can_plot()) {
    fmt::print(stderr, "sphi: warning: the spectrum is written, but not {}: {}\n",
               arguments.plot->string(), support::gnuplot_advice);
    return;
  }
  support::Plot plot{
      .title = arguments.snapshot.filename().string(), .x = {"k", true}, .y = {"E(k)", true}};
  for (const auto& [name, values] : std::span(report.columns).subspan(1)) {
    plot.series.push_back(
        {name == "energy" ? "particles" : name, report.columns[0].second, values});
  }
  support::save_plot(plot, *arguments.plot);
}

}  // namespace

void add_energy_spectrum(Command& program) {
  auto arguments = std::make_shared<EnergyArguments>();
  Command command = program.subcommand(
      "energy-spectrum", "Print the kinetic-energy spectrum of a snapshot in a periodic box",
      "sphi energy-spectrum results/particles_000001.vtu --reference 256 --plot energy.svg");
  command.positional("snapshot", arguments->snapshot, "A .vtu file of sphi run").required();
  const Option box =
      command.option("--box", arguments->box, "The box's sides, in place of a case, such as 1,2")
          .value_name("LX,LY,LZ");
  command.option("--case", arguments->case_file, "By default, the case.toml beside the snapshot")
      .value_name("FILE")
      .excludes(box);
  command.option("--band", arguments->band, "The largest k, as a share of π/Δx").range(0.01, 1);
  command
      .option("--reference", arguments->reference_grid,
              "Compare with the case's pseudo-spectral solution on GRID² points")
      .value_name("GRID")
      .range(4, 8192)
      .excludes(box);
  command.option("--format", arguments->format, "Output format").choices({"text", "csv", "json"});
  command.option("--plot", arguments->plot, "Also draw the spectrum, as .svg, .png or .pdf")
      .value_name("FILE");
  command.action([arguments] { run_energy_spectrum(*arguments); });
}

}  // namespace sphi::apps
