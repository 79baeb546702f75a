#include "validation/pictures/run_folder.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>

#include "solver/files/vtu.hpp"
#include "solver/run/read_vtu.hpp"
#include "solver/run/vtk.hpp"
#include "support/csv.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace sphi::validation {
namespace {

/// A run in progress may be in the middle of a row.
support::Csv whole_rows(const std::filesystem::path& path) {
  const std::string text = support::read_text(path);
  return support::Csv::parse(text.substr(0, text.rfind('\n') + 1), path.string(), {"time"});
}

void add_walls(const std::filesystem::path& path, Scene& scene) {
  const std::string bytes = support::read_bytes(path);
  try {
    const solver::PointArrays file = solver::parse_vtu(bytes);
    const auto array = [&](const std::string& name, std::size_t components) {
      if (!file.arrays.contains(name) || file.arrays.at(name).components != components)
        throw InputError(fmt::format("it has no array '{}'", name));
      return file.arrays.at(name).values;
    };
    const std::vector<double> x = array("Points", 3);
    const std::vector<double> depth = array("depth", 1);
    const std::vector<double> one_sided = array("one_sided", 1);
    for (std::size_t k = 0; k < file.points; ++k) {
      if (one_sided[k] == 0) scene.add_dummy({x[3 * k], x[3 * k + 1], x[3 * k + 2]}, depth[k]);
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

std::vector<std::string> usual_columns(const std::string& file, const support::Csv& csv) {
  if (file == "history") return {"kinetic_energy"};
  std::vector<std::string> columns;
  for (const std::string& name : csv.header()) {
    const std::string wall = name.substr(0, name.rfind('_'));
    const bool is_whole_force =
        !name.ends_with("_torque") && csv.has(wall + "_pressure_x") && !wall.ends_with("_torque");
    if (name != "time" && (file == "probes" || is_whole_force)) columns.push_back(name);
  }
  return columns;
}

}  // namespace

RunFolder::RunFolder(std::filesystem::path folder) : folder_(std::move(folder)) {
  std::error_code ignored;
  while (std::filesystem::exists(folder_ / solver::snapshot_name(snapshots_), ignored))
    ++snapshots_;
  if (snapshots_ == 0) {
    throw InputError(fmt::format("{}: is not a run's folder; there is no {}", folder_.string(),
                                 solver::snapshot_name(0)));
  }
  const support::Csv history = whole_rows(folder_ / "history.csv");
  dim_ = 1 + (history.has("momentum_y") ? 1 : 0) + (history.has("momentum_z") ? 1 : 0);
  const solver::Snapshot first = solver::read_vtu(folder_ / solver::snapshot_name(0));
  double volume = 0;
  for (std::size_t i = 0; i < first.id.size(); ++i) volume += first.mass[i] / first.density[i];
  spacing_ = std::pow(volume / static_cast<double>(first.id.size()), 1.0 / dim_);
  if (!(spacing_ > 0)) throw InputError(folder_.string() + ": the first snapshot holds no fluid");
}

std::size_t RunFolder::snapshot_nearest(double time) const {
  const auto time_of = [&](std::size_t k) {
    return solver::read_vtu(folder_ / solver::snapshot_name(k)).time;
  };
  std::size_t before = 0;
  std::size_t after = snapshots_ - 1;
  while (after - before > 1) {
    const std::size_t middle = (before + after) / 2;
    (time_of(middle) <= time ? before : after) = middle;
  }
  return time - time_of(before) < time_of(after) - time ? before : after;
}

Scene RunFolder::scene(std::size_t snapshot) const {
  Scene scene{dim_, spacing_};
  scene.fluid = solver::read_vtu(folder_ / solver::snapshot_name(snapshot), &scene.vorticity);
  for (const std::string& name :
       {solver::snapshot_name(snapshot, "walls"), std::string("walls.vtu")}) {
    if (!std::filesystem::exists(folder_ / name)) continue;
    add_walls(folder_ / name, scene);
    break;
  }
  return scene;
}

support::Plot RunFolder::curves(const std::string& file, std::vector<std::string> columns) const {
  const std::filesystem::path path = folder_ / (file + ".csv");
  if (file == "forces" && !std::filesystem::exists(path))
    throw InputError(folder_.string() + ": has no forces; give a wall a `name`");
  const support::Csv csv = whole_rows(path);
  if (csv.header().size() == 1) throw InputError(folder_.string() + ": the case has no [[probe]]");
  if (columns.empty()) columns = usual_columns(file, csv);
  support::Plot plot{.x = {"time"}, .y = {columns.size() == 1 ? columns[0] : file}};
  for (const std::string& name : columns) {
    if (!csv.has(name)) {
      throw InputError(fmt::format("{}: no column {}; {}", path.string(), support::quote(name),
                                   support::suggestion(name, csv.header())));
    }
    // A legend of many entries would leave no room for the curves.
    const bool is_named = columns.size() > 1 && columns.size() <= 14;
    plot.series.push_back({is_named ? name : "", csv.column("time"), csv.column(name, std::nan("")),
                           plot.series.size() < 7 ? support::Style::line : support::Style::dashed});
  }
  return plot;
}

}  // namespace sphi::validation
