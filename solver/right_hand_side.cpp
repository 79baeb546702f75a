#include "solver/right_hand_side.hpp"

#include "solver/parallel.hpp"
#include "solver/particles/sources.hpp"

namespace sphi::solver {
namespace {

/// Copies the fields to their slots, images included.
template <int D>
void load_slots(const Fields& fields, std::span<const double> mass, Workspace& workspace) {
  using C = ParticleColumns<D>;
  const Halo& halo = workspace.neighborhood.halo();
  Records& records = workspace.particles;
  records.resize(halo.slots(), C::count);
  parallel_for(halo.slots(), [&](std::size_t slot) {
    const std::size_t i = halo.particle(slot);
    const double* values = fields.row(i);
    const Point offset = halo.offset(slot);
    double* row = records.row(slot);
    for (int a = 0; a < D; ++a) {
      row[C::x + a] = values[a] + offset[a];
      row[C::u + a] = values[D + a];
    }
    row[C::p] = fields.p(i);
    row[C::rho] = fields.rho(i);
    row[C::inverse_rho] = 1 / fields.rho(i);
    row[C::V] = mass[i] * row[C::inverse_rho];
  });
  // The padding slot is outside every support, yet near enough for powers of its distance to be
  // finite.
  records.row(halo.slots())[C::x] = 1e20 * workspace.spacing;
}

}  // namespace

double interaction_radius(const FilterPair& filters, double spacing) {
  return std::max(filters.radius, 2 * shifting_h_ratio * spacing);
}

RightHandSide::RightHandSide(const Settings& settings, const FilterPair& filters)
    : settings_(settings),
      code_(vector_code(settings.method.simd)),
      workspace_{settings.domain.dim,
                 settings.domain.spacing,
                 settings.fluid,
                 settings.method,
                 filters,
                 {settings.domain, interaction_radius(filters, settings.domain.spacing), code_}} {
  workspace_.rates = Fields(settings.domain.dim, 0);
  if (settings.method.scheme == Scheme::consistent) {
    workspace_.ideal_fit = IdealFit::of(filters, workspace_.dim, 2 * settings.method.order + 2);
  }
}

void RightHandSide::begin_step(const Fields& fields, double time, double dt) {
  step_end_ = time + dt;
  workspace_.first_stage = true;
  workspace_.shifts.resize(fields.size(), fields.dim());
  workspace_.neighborhood.search(fields, time, dt);
}

const Fields& RightHandSide::operator()(const Fields& fields, std::span<const double> mass,
                                        double time) {
  Neighborhood& neighborhood = workspace_.neighborhood;
  if (!neighborhood.covers(fields, time)) {
    neighborhood.search(fields, time, std::max(step_end_ - time, 0.0));
  }
  constexpr std::array loaders{load_slots<1>, load_slots<2>, load_slots<3>};
  loaders[fields.dim() - 1](fields, mass, workspace_);
  set_to_sources(settings_, fields, time, workspace_.rates);
  workspace_.lowered_fits = 0;
  code_.add_rates(workspace_);
  workspace_.first_stage = false;
  return workspace_.rates;
}

}  // namespace sphi::solver
