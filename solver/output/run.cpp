// A run's folder: when each of its files is written, and the summary.
#include <chrono>
#include <ctime>
#include <nlohmann/json.hpp>
#include <sphi/solver/run.hpp>
#include <sphi/solver/threads.hpp>

#include "solver/output/checkpoint.hpp"
#include "solver/output/probes.hpp"
#include "solver/output/series.hpp"
#include "solver/output/vtk.hpp"
#include "support/files.hpp"

namespace sphi::solver {
namespace {

class Recorder {
 public:
  Recorder(Engine& engine, const std::filesystem::path& folder)
      : engine_(engine),
        folder_(folder),
        history_(folder / "history.csv"),
        probes_(folder / "probes.csv") {
    support::write_file(folder / "case.toml", engine.settings().toml);
  }

  /// The next multiple of output.interval, or else the end.
  double next_snapshot_time() const {
    const Settings& settings = engine_.settings();
    const double next = static_cast<double>(times_.size()) * settings.output_interval;
    // 3 × 0.1 is a little above 0.3, and 3 × 0.3 a little below 0.9: both are the end.
    return next > 0 && next < settings.end_time * (1 - 1e-12) ? next : settings.end_time;
  }

  void sample() {
    const State& state = engine_.state();
    NamedValues row{{"time", state.time}, {"step", static_cast<double>(state.steps)}};
    std::ranges::copy(totals(engine_), std::back_inserter(row));
    std::ranges::copy(errors(engine_), std::back_inserter(row));
    history_.append(row);
    NamedValues probes = probe_values(engine_);
    probes.emplace(probes.begin(), "time", state.time);
    probes_.append(probes);
  }

  void snapshot() {
    support::write_file(folder_ / snapshot_name(times_.size()), to_vtu(engine_.snapshot()));
    times_.push_back(engine_.state().time);
    neighbor_sum_ += mean_neighbors(engine_);
    support::write_file(folder_ / "run.pvd", to_pvd(times_));
    sample();
  }

  std::string summarize() const {
    const State& state = engine_.state();
    const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - wall_start_;
    nlohmann::ordered_json summary{
        {"particles", state.particles.size()},
        {"lost_particles", state.lost_particles},
        {"wall_contacts", state.wall_contacts},
        {"free_surface", engine_.settings().has_free_surface()},
        {"time", state.time},
        {"steps", state.steps},
        {"evaluations", state.evaluations},
        {"mean_neighbors", neighbor_sum_ / static_cast<double>(times_.size())},
        {"lowered_fits", state.lowered_fits},
        {"cpu_seconds", static_cast<double>(std::clock() - cpu_start_) / CLOCKS_PER_SEC},
        {"wall_seconds", wall.count()},
        {"threads", threads()},
        {"simd", vector_code(engine_.settings().method.simd).name}};
    for (const auto& [name, value] : errors(engine_)) summary[name] = value;
    std::string text = summary.dump(2) + "\n";
    support::write_file(folder_ / "summary.json", text);
    return text;
  }

 private:
  Engine& engine_;
  std::filesystem::path folder_;
  SeriesFile history_;
  SeriesFile probes_;
  std::vector<double> times_;
  double neighbor_sum_ = 0;
  std::clock_t cpu_start_ = std::clock();
  std::chrono::steady_clock::time_point wall_start_ = std::chrono::steady_clock::now();
};

}  // namespace

std::string run(const Case& source, const filters::FilterTable& table,
                const std::filesystem::path& folder, const RunOptions& options) {
  Engine engine(source, table);
  const Settings& settings = engine.settings();
  const State& state = engine.state();
  support::make_folder(folder);
  Recorder recorder(engine, folder);
  recorder.snapshot();
  while (true) {
    if (options.on_progress) options.on_progress(state.time, settings.end_time);
    if (state.time >= settings.end_time) break;
    const double stop = recorder.next_snapshot_time();
    engine.step(stop);
    if (state.time == stop) {
      recorder.snapshot();
    } else if (state.steps % settings.sample_steps == 0) {
      recorder.sample();
    }
  }
  if (state.lost_particles > 0 && options.on_warning) {
    options.on_warning(std::to_string(state.lost_particles) +
                       " particles left the domain and were removed");
  }
  write_checkpoint(folder / "checkpoint.h5", engine, table);
  return recorder.summarize();
}

}  // namespace sphi::solver
