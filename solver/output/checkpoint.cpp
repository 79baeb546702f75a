#include "solver/output/checkpoint.hpp"

#include "solver/output/hdf5.hpp"
#include "support/files.hpp"

namespace sphi::solver {
namespace {

constexpr std::uint32_t checkpoint_format = 1;

}  // namespace

void write_checkpoint(const std::filesystem::path& path, const Engine& engine,
                      const filters::FilterTable& table) {
  const State& state = engine.state();
  const Particles& particles = state.particles;
  Hdf5Image file;
  file.write_one("format", checkpoint_format);
  file.write<char>("case", engine.settings().toml);
  file.write<char>("table", filters::to_csv(table));
  file.write_one("time", state.time);
  file.write_one("steps", state.steps);
  file.write_one("evaluations", state.evaluations);
  file.write_one("lowered_fits", state.lowered_fits);
  file.write_one("lost_particles", state.lost_particles);
  file.write_one("wall_contacts", state.wall_contacts);
  file.write("fields", particles.fields.values(), particles.fields.width());
  file.write<double>("mass", particles.mass);
  file.write<std::uint32_t>("id", particles.id);
  support::write_file(path, file.bytes());
}

}  // namespace sphi::solver
