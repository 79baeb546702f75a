#include "solver/boundaries/openings.hpp"

namespace sphi::solver {

std::vector<OpenFace> Openings::faces_of(const BoundarySetting& setting) {
  std::vector<OpenFace> faces;
  faces.reserve(setting.settings.openings.size());
  for (std::size_t k = 0; k < setting.settings.openings.size(); ++k) faces.emplace_back(setting, k);
  return faces;
}

Openings::Openings(const BoundarySetting& setting)
    : settings_(setting.settings),
      slots_(setting.slots),
      faces_(faces_of(setting)),
      outlets_(setting, faces_),
      time_of_buffers_(setting.state.time) {
  State& state = setting.state;
  std::vector<std::vector<Lane>> lanes;
  for (const OpenFace& face : faces_) {
    lanes.push_back(face.lanes());
    if (state.buffers.size() < lanes.size()) state.buffers.push_back(face.first_buffer());
  }
  const std::vector<double>& mass = state.particles.mass;
  const double total = slots_.neighborhood().exchange().sum(
      parallel_sum(mass.size(), [&](std::size_t i) { return mass[i]; }));
  require_balance(settings_, lanes, total / settings_.fluid.density);
  place_ghosts(state);
}

void Openings::place_ghosts(const State& state) {
  std::vector<Point> ghosts;
  for (std::size_t k = 0; k < faces_.size(); ++k) faces_[k].place(state.buffers[k], ghosts);
  slots_.neighborhood().set_buffers(std::move(ghosts));
  time_of_buffers_ = state.time;
}

void Openings::watch(const Slots& /*slots*/, Territory& territory) const {
  for (const OpenFace& face : faces_) face.watch(territory);
}

void Openings::find_fluid(const Slots& slots) {
  for (OpenFace& face : faces_) face.find_fluid(slots);
}

void Openings::read_fluid(const Slots& slots, double time) {
  for (OpenFace& face : faces_) face.read_sections(slots, time);
  outlets_.listen(slots);
  for (std::size_t k = 0; k < faces_.size(); ++k) faces_[k].fill_flow(slots_, outlets_.sound_at(k));
}

void Openings::fill_stress(const Slots& slots, Records& rows) {
  for (OpenFace& face : faces_) face.fill_stress(slots, rows);
}

double Openings::sweep() const {
  double outflow = 0;
  for (const OpenFace& face : faces_) outflow -= face.given_inflow();
  return outflow;
}

void Openings::end_step(State& state) {
  const double dt = state.time - time_of_buffers_;
  for (std::size_t k = 0; k < faces_.size(); ++k)
    faces_[k].advance(state.buffers[k], dt, state.particles);
  outlets_.relax(dt);
  take_leavers(state);
  place_ghosts(state);
}

void Openings::take_leavers(State& state) const {
  struct Leaver {
    std::uint64_t id;
    std::ptrdiff_t opening;
    Point x;
    double volume;
  };
  std::vector<Leaver> leavers;
  const Particles& particles = state.particles;
  std::vector<std::uint32_t> kept;
  kept.reserve(particles.size());
  for (std::uint32_t i = 0; i < particles.size(); ++i) {
    const Point x = particles.fields.x(i);
    const auto passed = std::ranges::find_if(settings_.openings,
                                             [&](const Opening& one) { return one.depth(x) > 0; });
    if (passed == settings_.openings.end()) {
      kept.push_back(i);
      continue;
    }
    leavers.push_back({particles.id[i], passed - settings_.openings.begin(),
                       settings_.domain.wrap(x), particles.mass[i] / particles.fields.rho(i)});
  }
  leavers = slots_.neighborhood().exchange().gather(std::move(leavers));
  std::ranges::sort(leavers, {}, &Leaver::id);
  for (const Leaver& leaver : leavers) {
    state.buffers[leaver.opening].x.push_back(leaver.x);
    state.buffers[leaver.opening].volume.push_back(leaver.volume);
  }
  if (kept.size() < particles.size()) state.particles = particles.select(kept);
}

}  // namespace sphi::solver
