// When each file of a run is written, and how a run stops and goes on.
#include <fmt/format.h>

#include <sphi/error.hpp>
#include <sphi/solver/run.hpp>

#include "solver/case/given_particles.hpp"
#include "solver/run/folder.hpp"
#include "solver/run/recorder.hpp"
#include "solver/run/vtk.hpp"
#include "support/files.hpp"
#include "support/folder_lock.hpp"
#include "support/text.hpp"

namespace sphi::solver {
namespace {

/// index × output.interval, rounded so that 3 × 0.1 is 0.3.
double output_time(const Settings& settings, std::size_t index) {
  if (settings.output_interval == 0) return Box::far;
  const double time = static_cast<double>(index) * settings.output_interval;
  return support::parse_double(fmt::format("{:.15g}", time)).value_or(time);
}

void step_or_save(Engine& engine, Recorder& recorder, const std::filesystem::path& folder,
                  double until) {
  const Exchange& exchange = engine.exchange();
  try {
    exchange.together([&] { engine.step(until); });
  } catch (const std::runtime_error& error) {
    std::string saved = "The last good state is in checkpoint.h5 and last_good.vtu";
    try {
      exchange.together([&] {
        recorder.checkpoint();
        write_vtu(folder / "last_good.vtu", engine.snapshot(), {}, exchange);
      });
    } catch (const RunError& failure) {
      saved = failure.what();
    }
    throw RunError(fmt::format("{}. {}", error.what(), saved));
  }
}

std::string run_to_end_time(Engine& engine, Recorder& recorder, const std::filesystem::path& folder,
                            const RunOptions& options) {
  const Settings& settings = engine.settings();
  const State& state = engine.state();
  const Exchange& exchange = engine.exchange();
  const double end = settings.end_time;
  const std::vector<double>& written = recorder.snapshot_times();
  if (written.empty()) recorder.snapshot();

  while (state.time < end) {
    if (options.on_progress && exchange.leads()) options.on_progress(state.time, end);
    if (exchange.any(options.should_stop && options.should_stop())) {
      recorder.checkpoint();
      throw RunError(fmt::format("stopped at t = {:g}; go on with: sphi run --resume {}",
                                 state.time, folder.string()));
    }
    const double next_output = output_time(settings, written.size());
    const double stop = next_output < end * (1 - 1e-12) ? next_output : end;
    // A longer run would not stop here, so a later resume must start from before this step.
    const bool only_for_the_end = stop != next_output && state.time + engine.stable_step() >= stop;
    if (only_for_the_end) recorder.checkpoint();

    step_or_save(engine, recorder, folder, stop);
    if (state.time == stop) {
      recorder.snapshot();
    } else if (state.steps % settings.sample_steps == 0) {
      recorder.sample();
    }
    const bool due =
        exchange.any(recorder.seconds_since_checkpoint() >= settings.checkpoint_seconds);
    if ((state.time == stop || due) && !only_for_the_end) recorder.checkpoint();
  }
  if (written.back() < end) recorder.snapshot();
  if (state.lost_particles > 0 && options.on_warning && exchange.leads()) {
    options.on_warning(
        fmt::format("{} particles left the domain and were removed", state.lost_particles));
  }
  return recorder.finish();
}

}  // namespace

std::string run(const Case& source, const filters::FilterTable& table,
                const std::filesystem::path& folder, const RunOptions& options) {
  return run(Team::alone(), source, table, folder, options);
}

std::string resume(const std::filesystem::path& folder, const std::vector<std::string>& overrides,
                   const RunOptions& options) {
  return resume(Team::alone(), folder, overrides, options);
}

std::string run(const Team& team, const Case& source, const filters::FilterTable& table,
                const std::filesystem::path& folder, const RunOptions& options) {
  const Exchange& exchange = team.exchange();
  Engine engine(set_up(source, table, {}, exchange), exchange);
  exchange.check_in();
  std::optional<support::FolderLock> lock;
  if (exchange.leads()) {
    support::make_folder(folder);
    lock.emplace(folder);
    clear_folder(folder, options.overwrite);
    if (options.on_warning) std::ranges::for_each(engine.settings().warnings, options.on_warning);
  }
  if (const auto text = given_particles_as_csv(engine.settings()))
    support::write_file(folder / given_particles_file, *text);
  Recorder recorder(team, engine, table, folder, {});
  recorder.checkpoint();
  return run_to_end_time(engine, recorder, folder, options);
}

std::string resume(const Team& team, const std::filesystem::path& folder,
                   const std::vector<std::string>& overrides, const RunOptions& options) {
  for (const std::string& assignment : overrides) {
    if (support::trim(assignment.substr(0, assignment.find('='))) == "time.end") continue;
    throw InputError(fmt::format("--set {}: a resumed run may change only time.end", assignment));
  }
  std::optional<support::FolderLock> lock;
  if (team.exchange().leads()) lock.emplace(folder);
  Checkpoint saved = read_checkpoint(folder / "checkpoint.h5", team);
  std::vector<std::string> keys = saved.implied_keys;
  keys.insert(keys.end(), overrides.begin(), overrides.end());
  const Case source = Case::parse(saved.toml, keys, folder / "checkpoint.h5");
  if (settings_of(source).end_time < saved.run.state.time) {
    throw InputError(fmt::format("time.end is {:g}, but the checkpoint is at t = {:g} already",
                                 settings_of(source).end_time, saved.run.state.time));
  }
  SeriesFile::require_length(folder / "history.csv", saved.record.history_bytes);
  SeriesFile::require_length(folder / "probes.csv", saved.record.probes_bytes);
  SeriesFile::require_length(folder / "forces.csv", saved.record.forces_bytes);
  Engine engine(set_up(source, saved.table, std::move(saved.run), team.exchange()),
                team.exchange());
  team.exchange().check_in();
  Recorder recorder(team, engine, saved.table, folder, std::move(saved.record));
  recorder.checkpoint();  // with the new end
  return run_to_end_time(engine, recorder, folder, options);
}

}  // namespace sphi::solver
