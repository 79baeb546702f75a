#include "solver/run/checkpoint.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>

namespace sphi::solver {
namespace {

constexpr std::uint32_t checkpoint_format = 3;

/// Calls dataset(name, value) for each number and list that is stored as it stands.
template <class Table, class RunState, class RunRecord, class Dataset>
void for_each_dataset(Table& table, RunState& state, RunRecord& record, Dataset dataset) {
  dataset("table_kernel", table.kernel);
  dataset("table_dim", table.dim);
  dataset("table_order", table.order);
  dataset("table_support", table.support);
  dataset("table_q", table.q);
  dataset("table_w", table.w);
  dataset("table_dw_dq", table.dw_dq);
  dataset("table_phi", table.phi);
  dataset("table_dphi_dq", table.dphi_dq);
  dataset("time", state.time);
  dataset("steps", state.steps);
  dataset("evaluations", state.evaluations);
  dataset("lowered_fits", state.lowered_fits);
  dataset("lost_particles", state.lost_particles);
  dataset("wall_contacts", state.wall_contacts);
  dataset("snapshot_times", record.snapshot_times);
  dataset("neighbor_sum", record.neighbor_sum);
  dataset("history_bytes", record.history_bytes);
  dataset("probes_bytes", record.probes_bytes);
  dataset("cpu_seconds", record.cpu_seconds);
  dataset("wall_seconds", record.wall_seconds);
}

/// The same for what only a remeshed run has.
template <class RunRemeshing, class Dataset>
void for_each_remeshing_dataset(RunRemeshing& remeshing, Dataset dataset) {
  dataset("remeshings", remeshing.count);
  dataset("energy_removed_by_remeshing", remeshing.energy_removed);
  dataset("energy_removed_by_viscosity", remeshing.energy_removed_by_viscosity);
}

/// The same for what older checkpoints lack, and then starts from 0.
template <class Errors, class Dataset>
void for_each_volume_dataset(Errors& errors, Dataset dataset) {
  dataset("volume_error_by_density", errors.by_density);
  dataset("volume_error_by_pressure", errors.by_pressure);
  dataset("volume_restored", errors.restored);
}

std::vector<double> flattened(std::span<const Point> points) {
  std::vector<double> xyz;
  for (const Point& x : points) xyz.insert(xyz.end(), x.begin(), x.end());
  return xyz;
}

std::vector<Point> points_in(const std::vector<double>& xyz) {
  std::vector<Point> points(xyz.size() / 3);
  for (std::size_t k = 0; k < points.size(); ++k) points[k] = to_point(&xyz[3 * k], 3);
  return points;
}

void write_points(Hdf5File& file, const std::string& name, std::span<const Point> points) {
  file.write<double>(name, flattened(points), 3);
}

std::vector<Point> read_points(const Hdf5File& file, const std::string& name) {
  return points_in(file.read<double>(name));
}

std::string wall_dataset(std::size_t wall) { return fmt::format("wall_{}_points", wall); }

std::string motion_dataset(std::size_t wall) { return fmt::format("wall_{}_motion", wall); }

std::string buffer_dataset(std::size_t opening, const char* part) {
  return fmt::format("opening_{}_{}", opening, part);
}

void write_buffers(Hdf5File& file, const State& state) {
  for (std::size_t k = 0; k < state.buffers.size(); ++k) {
    write_points(file, buffer_dataset(k, "points"), state.buffers[k].x);
    file.store(buffer_dataset(k, "volumes"), state.buffers[k].volume);
    file.store(buffer_dataset(k, "phases"), state.buffers[k].phase);
  }
  if (!state.steady_outflow.empty()) file.store("steady_outflow", state.steady_outflow);
}

void read_buffers(const Hdf5File& file, State& state) {
  for (std::size_t k = 0; file.has(buffer_dataset(k, "points")); ++k) {
    Buffer& buffer = state.buffers.emplace_back();
    buffer.x = read_points(file, buffer_dataset(k, "points"));
    file.load(buffer_dataset(k, "volumes"), buffer.volume);
    file.load(buffer_dataset(k, "phases"), buffer.phase);
    if (buffer.x.size() != buffer.volume.size())
      throw RunError("a buffer does not fit its volumes");
  }
  if (file.has("steady_outflow")) file.load("steady_outflow", state.steady_outflow);
}

Checkpoint read_datasets(const Hdf5File& file, std::uint32_t format, const Exchange& exchange) {
  Checkpoint checkpoint;
  State& state = checkpoint.run.state;
  file.load("case", checkpoint.toml);
  for_each_dataset(checkpoint.table, state, checkpoint.record,
                   [&](const char* name, auto& value) { file.load(name, value); });
  checkpoint.run.free_surface = file.read_one<int>("free_surface") != 0;

  state.particles.mass = file.read_rows<double>("mass");
  state.particles.id = file.read_rows<std::uint64_t>("id");
  const std::vector<double> fields = file.read_rows<double>("fields");
  std::vector<double>& means = state.particles.mean_pressure;
  if (file.has("mean_pressure")) means = file.read_rows<double>("mean_pressure");
  const int dim = checkpoint.table.dim;
  const std::size_t count = state.particles.size();
  const std::uint64_t total = exchange.count(count);
  if (dim < 1 || dim > 3 || total == 0 || state.particles.mass.size() != count ||
      fields.size() != count * FieldColumns(dim).end || (!means.empty() && means.size() != count)) {
    throw RunError("its arrays do not fit together");
  }
  state.particles.fields = Fields(dim, count);
  std::ranges::copy(fields, state.particles.fields.values().begin());

  if (format >= 3) {
    file.load("next_id", state.particles.next_id);
    file.load("deepest_entry", state.deepest_entry);
  } else {
    // Until then the ids counted the particles at t = 0, and none was ever added.
    state.particles.next_id = total + state.lost_particles;
  }

  for_each_volume_dataset(state.volume_errors, [&](const char* name, double& value) {
    if (file.has(name)) file.load(name, value);
  });

  checkpoint.run.wall_points.resize(file.read_one<std::uint64_t>("walls"));
  for (std::size_t wall = 0; wall < checkpoint.run.wall_points.size(); ++wall) {
    checkpoint.run.wall_points[wall] = read_points(file, wall_dataset(wall));
    Motion::Table& motion = checkpoint.run.wall_motions.emplace_back();
    if (file.has(motion_dataset(wall))) file.load(motion_dataset(wall), motion);
  }
  if (file.has("forces_bytes")) file.load("forces_bytes", checkpoint.record.forces_bytes);
  read_buffers(file, state);

  if (file.has("seats")) {
    state.remeshing.seats = points_in(file.read_rows<double>("seats"));
    state.remeshing.volumes = file.read_rows<double>("seat_volumes");
    for_each_remeshing_dataset(state.remeshing,
                               [&](const char* name, auto& value) { file.load(name, value); });
    if (state.remeshing.seats.size() != state.remeshing.volumes.size()) {
      throw RunError("its seats do not fit their volumes");
    }
  }
  return checkpoint;
}

void write_datasets(Hdf5File& file, const Engine& engine, const filters::FilterTable& table,
                    const Record& record) {
  const Fields& fields = engine.state().particles.fields;
  file.store("format", checkpoint_format);
  file.store("case", engine.settings().toml);
  for_each_dataset(table, engine.state(), record,
                   [&](const char* name, const auto& value) { file.store(name, value); });
  file.store("free_surface", engine.settings().has_free_surface() ? 1 : 0);
  file.store("next_id", engine.state().particles.next_id);
  file.store("deepest_entry", engine.state().deepest_entry);
  for_each_volume_dataset(engine.state().volume_errors,
                          [&](const char* name, double value) { file.store(name, value); });
  file.write_rows("fields", fields.values(), fields.width());
  file.write_rows<double>("mass", engine.state().particles.mass);
  file.write_rows<std::uint64_t>("id", engine.state().particles.id);
  if (engine.discretization().relaxes_sound())
    file.write_rows<double>("mean_pressure", engine.state().particles.mean_pressure);
  file.store("walls", std::uint64_t{engine.settings().walls.size()});
  for (std::size_t wall = 0; wall < engine.settings().walls.size(); ++wall) {
    write_points(file, wall_dataset(wall), engine.solids().file_points(wall));
    const Motion::Table motion = engine.solids().motion_table(wall);
    if (!motion.empty()) file.store(motion_dataset(wall), motion);
  }
  if (record.forces_bytes > 0) file.store("forces_bytes", record.forces_bytes);
  write_buffers(file, engine.state());
  if (engine.settings().method.remesh) {
    file.write_rows<double>("seats", flattened(engine.state().remeshing.seats), 3);
    file.write_rows<double>("seat_volumes", engine.state().remeshing.volumes);
    for_each_remeshing_dataset(engine.state().remeshing, [&](const char* name, const auto& value) {
      file.store(name, value);
    });
  }
}

}  // namespace

void write_checkpoint(const std::filesystem::path& path, const Engine& engine,
                      const filters::FilterTable& table, const Record& record, const Team& team) {
  team.write_checked(path, [&](Hdf5File& file) { write_datasets(file, engine, table, record); });
}

Checkpoint read_checkpoint(const std::filesystem::path& path, const Team& team) {
  Checkpoint checkpoint;
  const auto take = [&](const Hdf5File& file) {
    const auto format = file.read_one<std::uint32_t>("format");
    if (format > checkpoint_format) {
      throw InputError(
          fmt::format("{}: checkpoint format {} is newer than this version of sphi reads ({})",
                      path.string(), format, checkpoint_format));
    }
    checkpoint = read_datasets(file, format, team.exchange());
    // The case of format 1 lacks this key, and its run must go on as it began.
    if (format == 1) checkpoint.implied_keys = {"method.transport=particle"};
  };
  try {
    team.read_checked(path, take);
  } catch (const RunError& error) {
    throw InputError(fmt::format("{}: the checkpoint is damaged: {}", path.string(), error.what()));
  }
  return checkpoint;
}

}  // namespace sphi::solver
