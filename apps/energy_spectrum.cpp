#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <sphi/error.hpp>
#include <sstream>
#include <utility>

#include "apps/commands.hpp"
#include "apps/warning.hpp"
#include "solver/files/particle_rows.hpp"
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

/// Without volumes in the file, the particles share the box by their masses, or else equally.
solver::Snapshot snapshot_of(const solver::ParticleRows& rows, const spectral::PeriodicBox& box) {
  const auto column = [&](const char* name) {
    std::vector<double> values =
        rows.columns.contains(name) ? rows.columns.at(name) : std::vector(rows.size(), 1.0);
    const auto bad = std::ranges::find_if(values, [](double value) { return value <= 0; });
    if (bad != values.end())
      throw InputError(
          fmt::format("{}: the {} must be above 0", rows.place(bad - values.begin()), name));
    return values;
  };
  const bool has_volume = rows.columns.contains("volume");
  solver::Snapshot snapshot;
  snapshot.position = rows.vectors("xyz", 3);
  snapshot.velocity = rows.vectors("uvw", 3);
  snapshot.mass = column(has_volume ? "volume" : "mass");
  snapshot.density = has_volume ? std::vector(rows.size(), 1.0) : column("density");
  if (has_volume || (rows.columns.contains("mass") && rows.columns.contains("density")))
    return snapshot;
  double filled = 0;
  for (std::size_t j = 0; j < rows.size(); ++j) filled += snapshot.mass[j] / snapshot.density[j];
  for (int a = 0; a < box.dim; ++a) filled /= box.size[a];
  for (double& mass : snapshot.mass) mass /= filled;
  return snapshot;
}

EnergyReport measure_energy(const EnergyArguments& arguments) {
  const std::string name = arguments.snapshot.string();
  if (!std::filesystem::exists(arguments.snapshot))
    throw InputError(name + ": there is no such file");
  const auto source = arguments.box ? std::nullopt : std::optional(case_of_snapshot(arguments));
  const spectral::PeriodicBox box =
      source ? validation::periodic_box(settings_of(*source).domain) : box_of_sides(*arguments.box);
  const solver::ParticleRows rows = solver::read_particle_rows({arguments.snapshot}, box.dim);
  for (int a = 0; a < box.dim; ++a) {
    if (rows.size() > 0 && rows.columns.contains({"uvw"[a]})) continue;
    throw InputError(fmt::format("{}: holds no particle with a velocity along {}", name, "xyz"[a]));
  }
  if (arguments.reference_grid && !rows.time)
    throw InputError(name + ": does not give its time, which --reference needs");
  std::ranges::for_each(rows.warnings, print_warning);
  const solver::Snapshot snapshot = snapshot_of(rows, box);
  const auto spectrum = validation::snapshot_spectrum(box, snapshot, arguments.band);
  std::vector<double> k(spectrum.energy.size());
  for (std::size_t s = 0; s < k.size(); ++s) k[s] = static_cast<double>(s) * spectrum.shell_width;
  EnergyReport report{{{"unresolved_energy", spectrum.unresolved}},
                      {{"k", k}, {"energy", spectrum.energy}}};
  if (rows.time) report.numbers.emplace(report.numbers.begin(), "time", *rows.time);
  if (!arguments.reference_grid) return report;

  auto flow = validation::reference_flow(settings_of(*source), *arguments.reference_grid);
  if (const std::size_t least = 3 * k.size(); std::cmp_less(*arguments.reference_grid, least)) {
    throw InputError(fmt::format("--reference must be {} or more to hold every shell", least));
  }
  flow.advance_to(*rows.time);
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
  support::Plot plot{
      .title = arguments.snapshot.filename().string(), .x = {"k", true}, .y = {"E(k)", true}};
  for (const auto& [name, values] : std::span(report.columns).subspan(1)) {
    plot.series.push_back(
        {name == "energy" ? "particles" : name, report.columns[0].second, values});
  }
  save_plot_or_warn(plot, *arguments.plot);
}

}  // namespace

void add_energy_spectrum(Command& program) {
  auto arguments = std::make_shared<EnergyArguments>();
  Command command = program.subcommand(
      "energy-spectrum", "Print the kinetic-energy spectrum of a snapshot in a periodic box",
      "sphi energy-spectrum results/particles_000001.vtu --reference 256 --plot energy.svg");
  command
      .positional("snapshot", arguments->snapshot, "A snapshot, or another program's particle file")
      .required();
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
