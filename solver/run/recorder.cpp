#include "solver/run/recorder.hpp"

#include <nlohmann/json.hpp>
#include <sphi/solver/threads.hpp>
#include <utility>

#include "solver/run/folder.hpp"
#include "solver/run/forces.hpp"
#include "solver/run/probes.hpp"
#include "solver/run/vtk.hpp"
#include "support/files.hpp"

namespace sphi::solver {

Recorder::Recorder(Engine& engine, const filters::FilterTable& table, std::filesystem::path folder,
                   Record record)
    : engine_(engine),
      table_(table),
      folder_(std::move(folder)),
      record_(std::move(record)),
      history_(folder_ / "history.csv", record_.history_bytes),
      probes_(folder_ / "probes.csv", record_.probes_bytes) {
  support::write_file(folder_ / "case.toml", engine.settings().toml);
  if (!engine.settings().walls.empty()) {
    support::write_file(folder_ / "walls.vtu", walls_to_vtu(engine.bodies().first_dummies()));
  }
  if (!std::ranges::all_of(engine.settings().walls, &std::string::empty, &Wall::name)) {
    forces_.emplace(folder_ / "forces.csv", record_.forces_bytes);
  }
  // A summary marks a run that has reached its end.
  std::error_code absent;
  std::filesystem::remove(folder_ / "summary.json", absent);
}

std::string Recorder::walls_to_vtu(const std::vector<Dummy>& dummies) const {
  return to_vtu(dummies, engine_.bodies().first_stand_in(), engine_.settings().domain);
}

double Recorder::seconds_since_checkpoint() const {
  return std::chrono::duration<double>(Clock::now() - wall_counted_).count();
}

void Recorder::count_time() {
  const std::clock_t before = std::exchange(cpu_counted_, std::clock());
  record_.cpu_seconds += static_cast<double>(cpu_counted_ - before) / CLOCKS_PER_SEC;
  record_.wall_seconds += seconds_since_checkpoint();
  wall_counted_ = Clock::now();
}

void Recorder::sample() {
  const auto append = [&](SeriesFile& file, NamedValues row) {
    row.emplace(row.begin(), "time", engine_.state().time);
    file.append(row);
  };
  append(history_, history_values(engine_));
  append(probes_, probe_values(engine_));
  if (forces_) append(*forces_, force_values(engine_));
}

void Recorder::snapshot() {
  std::vector<double>& times = record_.snapshot_times;
  const auto vorticity =
      engine_.settings().writes_vorticity ? engine_.vorticity() : std::vector<Point>();
  support::write_file(folder_ / snapshot_name(times.size()), to_vtu(engine_.snapshot(), vorticity));
  if (engine_.solids().moves()) {
    support::write_file(folder_ / snapshot_name(times.size(), "walls"),
                        walls_to_vtu(engine_.bodies().dummies()));
  }
  times.push_back(engine_.state().time);
  record_.neighbor_sum += mean_neighbors(engine_);
  support::write_file(folder_ / "run.pvd", to_pvd(times));
  sample();
}

void Recorder::checkpoint() {
  record_.history_bytes = history_.sync();
  record_.probes_bytes = probes_.sync();
  if (forces_) record_.forces_bytes = forces_->sync();
  count_time();
  write_checkpoint(folder_ / "checkpoint.h5", engine_, table_, record_);
}

std::string Recorder::finish() {
  const std::size_t snapshots = record_.snapshot_times.size();
  support::write_file(folder_ / "run.pvd", to_pvd(record_.snapshot_times));
  remove_leftovers(folder_, snapshots);
  count_time();
  const State& state = engine_.state();
  nlohmann::ordered_json summary{
      {"particles", state.particles.size()},
      {"lost_particles", state.lost_particles},
      {"wall_contacts", state.wall_contacts},
      {"deepest_entry", state.deepest_entry},
      {"free_surface", engine_.settings().has_free_surface()},
      {"time", state.time},
      {"steps", state.steps},
      {"evaluations", state.evaluations},
      {"mean_neighbors", record_.neighbor_sum / static_cast<double>(snapshots)},
      {"lowered_fits", state.lowered_fits},
      {"remeshings", state.remeshing.count},
      {"cpu_seconds", record_.cpu_seconds},
      {"wall_seconds", record_.wall_seconds},
      {"threads", threads()},
      {"simd", vector_code(engine_.settings().method.simd).name}};
  for (const auto& [name, value] : errors(engine_)) summary[name] = value;
  std::string text = summary.dump(2) + "\n";
  support::write_file(folder_ / "summary.json", text);
  return text;
}

}  // namespace sphi::solver
