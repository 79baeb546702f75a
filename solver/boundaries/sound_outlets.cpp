#include "solver/boundaries/sound_outlets.hpp"

namespace sphi::solver {
namespace {

/// Between the values at 1, 2, … spacings.
double at_spacings(const std::vector<double>& values, double spacings) {
  const auto k = std::min(static_cast<std::size_t>(std::max(spacings - 1, 0.0)), values.size() - 2);
  return std::lerp(values[k], values[k + 1], spacings - 1 - static_cast<double>(k));
}

}  // namespace

SoundOutlets::SoundOutlets(const BoundarySetting& setting, std::span<const OpenFace> faces)
    : settings_(setting.settings),
      solids_(setting.solids),
      bodies_(setting.sides.bodies()),
      state_(setting.state),
      faces_(faces) {
  std::vector<std::size_t> outlets;
  for (std::size_t k = 0; k < faces.size(); ++k) {
    if (faces[k].opening().velocity) continue;
    if (!faces[k].opening().reflects) outlets.push_back(k);
  }
  const bool is_duct = faces.size() == 2 && outlets.size() == 2 &&
                       faces[0].opening().axis == faces[1].opening().axis;
  if (is_duct) {
    outlets_ = {{{0}}, {{1}}};
  } else if (!outlets.empty()) {
    outlets_ = {{outlets}};
  }
}

/// Σ m u/ρ_0 over the length, towards the first face. The weights fade at both ends, so that the
/// particles come and go unnoticed.
double SoundOutlets::flux_along_duct(const Slots& slots) const {
  const Opening& first = faces_[0].opening();
  const double length = settings_.domain.box.size()[first.axis];
  const double fade = std::min(faces_[0].layers() * settings_.domain.spacing, length / 2);
  const SlotColumns column(slots.dim());
  const auto own = slots.halo().own_slots();
  const auto momentum = [&](std::size_t k) {
    const double* row = slots.rows().row(own[k]);
    const double height = -first.depth(slots.position(own[k]));
    const double s = std::clamp(std::min(height, length - height) / fade, 0.0, 1.0);
    return s * s * (3 - 2 * s) * row[column.V] * row[column.rho] *
           dot(first.outward, to_point(row + column.u, slots.dim()));
  };
  return slots.neighborhood().exchange().sum(parallel_sum(own.size(), momentum)) /
         (settings_.fluid.density * (length - fade));
}

/// For each outlet, from ∫ ψ ∇·u dV = 0. ψ is 1, or in a duct it falls from 1 to 0 at the other
/// end.
std::vector<double> SoundOutlets::incompressible_outflow(const Slots& slots) const {
  const bool is_duct = outlets_.size() == 2;
  const Opening& first = faces_[0].opening();
  const double length = settings_.domain.box.size()[first.axis];
  double all = 0;
  double through_first = is_duct ? flux_along_duct(slots) : 0;
  for (const OpenFace& face : faces_) {
    all += face.given_inflow();
    if (face.opening().reflects)
      all -= face.sums().flux[0] / (settings_.fluid.density * settings_.fluid.sound_speed);
  }
  for (const Patch& patch : solids_.moves() ? bodies_.first_patches() : std::span<const Patch>()) {
    if (!solids_.moves(patch.wall)) continue;
    const Pose& pose = solids_.pose(patch.wall);
    const Point x = pose.forward(patch.x);
    const Point n = pose.rotation * patch.normal;
    if (!settings_.domain.holds(x, 1e-3 * settings_.domain.spacing) ||
        solids_.other_body_covers(patch.wall, x, n))
      continue;
    const double swept = patch.area * dot(n, pose.velocity_at(x));
    all += swept;
    through_first += (1 + first.depth(x) / length) * swept;
  }
  return is_duct ? std::vector{through_first, all - through_first} : std::vector{all};
}

SectionSums SoundOutlets::sums_of(const Outlet& outlet) const {
  SectionSums all = faces_[outlet.faces[0]].sums();
  for (const std::size_t face : std::span(outlet.faces).subspan(1)) {
    const SectionSums& more = faces_[face].sums();
    all.area += more.area;
    std::ranges::transform(all.p, more.p, all.p.begin(), std::plus());
    std::ranges::transform(all.flux, more.flux, all.flux.begin(), std::plus());
  }
  return all;
}

/// At t = 0, the flow along a duct is that at its ends, whatever sound is on its way between.
std::vector<double> SoundOutlets::first_steady_outflow(std::span<const double> expected) const {
  if (outlets_.size() != 2) return {0.0};
  const double impedance = settings_.fluid.density * settings_.fluid.sound_speed;
  const auto excess = [&](std::size_t k) {
    return faces_[k].sums().flux[0] / impedance - expected[k];
  };
  return {(excess(0) - excess(1)) / 2, (excess(1) - excess(0)) / 2};
}

void SoundOutlets::listen(const Slots& slots) {
  if (outlets_.empty()) return;
  const double impedance = settings_.fluid.density * settings_.fluid.sound_speed;
  const std::vector<double> expected = incompressible_outflow(slots);
  std::vector<double>& steady = state_.steady_outflow;
  if (steady.size() != outlets_.size()) steady = first_steady_outflow(expected);
  for (std::size_t n = 0; n < outlets_.size(); ++n) {
    Outlet& outlet = outlets_[n];
    const SectionSums sums = sums_of(outlet);
    outlet.area = sums.area;
    outlet.leaving = outlet.entering = sums.p;
    for (std::size_t k = 0; k < sums.p.size(); ++k) {
      const double flux = sums.flux[k] - impedance * (expected[n] + steady[n]);
      outlet.leaving[k] = (sums.p[k] + flux) / sums.area;
      outlet.entering[k] = (sums.p[k] - flux) / sums.area;
    }
    // In a slow flow both parts have one slope. The leaving part's alone would amplify sound.
    const double layers = faces_[0].layers();
    outlet.slope = (outlet.entering.back() / (layers + 1) +
                    (outlet.leaving.back() - outlet.leaving[0]) / layers) /
                   (2 * settings_.domain.spacing);
  }
}

/// Makes the entering part odd about the face, and the leaving one even but for the slope.
OpenFace::SoundAt SoundOutlets::sound_at(std::size_t face) const {
  const auto outlet = std::ranges::find_if(
      outlets_, [&](const Outlet& one) { return std::ranges::count(one.faces, face) > 0; });
  if (outlet == outlets_.end()) return [](double, double) { return OpenFace::Sound{}; };
  return [&wave = *outlet, dx = settings_.domain.spacing,
          impedance = settings_.fluid.density * settings_.fluid.sound_speed](double d, double m) {
    const auto change = [&](const std::vector<double>& part) {
      return (1 + d / m) / 2 * (at_spacings(part, m / dx) - m * wave.slope);
    };
    return OpenFace::Sound{change(wave.leaving), change(wave.entering) / impedance};
  };
}

/// The rate is c_0/(10 L), which is about that of the flow. Along a duct it is 2 c_0/L, which makes
/// up for the momentum that the sound takes out.
void SoundOutlets::relax(double dt) const {
  if (outlets_.empty()) return;
  const Fluid& fluid = settings_.fluid;
  const double length = settings_.domain.box.size()[faces_[outlets_[0].faces[0]].opening().axis];
  const auto outflow_of_sound = [&](const Outlet& outlet) {
    const double p = (outlet.leaving[0] - settings_.domain.spacing * outlet.slope) / 2;
    return outlet.area * p / (fluid.density * fluid.sound_speed);
  };
  for (std::size_t n = 0; n < outlets_.size(); ++n) {
    const double own = outflow_of_sound(outlets_[n]);
    const double other = outflow_of_sound(outlets_[outlets_.size() - 1 - n]);
    state_.steady_outflow[n] +=
        dt * fluid.sound_speed / length * (0.1 * (own + other) / 2 + 2 * (own - other) / 2);
  }
}

}  // namespace sphi::solver
