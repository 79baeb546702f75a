#include "solver/remeshing/remesher.hpp"

#include <fmt/core.h>

#include <numeric>
#include <sphi/error.hpp>

#include "solver/remeshing/spline_transfer.hpp"

namespace sphi::solver {
namespace {

/// The particles in the order of their seats, which does not depend on how they are stored.
Particles by_seat(const Particles& particles) {
  std::vector<std::uint32_t> order(particles.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) order[particles.id[i] % order.size()] = i;
  return particles.select(order);
}

/// A particle on each seat, with a new id and no values yet.
Particles on_seats(const State& state) {
  const std::vector<Point>& seats = state.remeshing.seats;
  const std::size_t count = seats.size();
  const std::uint64_t first_id = (state.particles.next_id + count - 1) / count * count;
  Particles seated{Fields(state.particles.fields.dim(), count), std::vector<double>(count),
                   std::vector<std::uint64_t>(count), first_id + count};
  std::iota(seated.id.begin(), seated.id.end(), first_id);
  parallel_for(count, [&](std::size_t k) { seated.fields.set_x(k, seats[k]); });
  return seated;
}

double total_mass(const Particles& particles) {
  return parallel_sum(particles.size(), [&](std::size_t i) { return particles.mass[i]; }).value();
}

}  // namespace

Remesher::Remesher(const Discretization& setup, const State& state,
                   std::unique_ptr<Interpolator> fit)
    : setup_(setup), strain_(setup.domain, state.remeshing.seats), fit_(std::move(fit)) {}

bool Remesher::is_due(const State& state) const {
  return state.particles.size() != state.remeshing.seats.size() ||
         strain_(by_seat(state.particles).fields) > setup_.method.remesh_strain;
}

void Remesher::share(State& state) const {
  const int dim = setup_.domain.dim;
  const Particles old = by_seat(state.particles);
  // m u, the volume m/ρ in the place of ρ, m p, and m
  const FlowColumns column(dim);
  const std::size_t mass = column.end;
  Amounts carried(old.size(), mass + 1);
  parallel_for(old.size(), [&](std::size_t j) {
    double* row = carried.row(j);
    const double m = row[mass] = old.mass[j];
    from_point(m * old.fields.u(j), row + column.u, dim);
    row[column.rho] = m / old.fields.rho(j);
    row[column.p] = m * old.fields.p(j);
  });
  Amounts shared = share_among_cells(setup_.domain, old.fields, carried);
  even_out(setup_.domain, column.rho, shared);
  Particles seated = on_seats(state);
  parallel_for(seated.size(), [&](std::size_t k) {
    const double* row = shared.row(k);
    const double m = seated.mass[k] = row[mass];
    seated.fields.set_u(k, 1 / m * to_point(row + column.u, dim));
    seated.fields.rho(k) = m / row[column.rho];
    seated.fields.p(k) = row[column.p] / m;
  });
  replace(state, std::move(seated));
}

void Remesher::fit(State& state, const Slots& slots, const Sides& sides) const {
  const int dim = setup_.domain.dim;
  const std::vector<Point>& seats = state.remeshing.seats;
  NeighborList list;
  slots.neighborhood().find_all_near(seats, list);
  parallel_for(seats.size(), [&](std::size_t k) { Sides::View(sides, seats[k]).mend(list, k); });
  Records values;
  fit_->interpolate(slots, {seats, list, slots.rows(), SlotColumns(dim).u}, values);

  const InterpolatedColumns column(dim);
  Particles seated = on_seats(state);
  parallel_for(seats.size(), [&](std::size_t k) {
    const double* row = values.row(k);
    seated.fields.set_u(k, to_point(row + column.u, dim));
    seated.fields.rho(k) = row[column.rho];
    seated.fields.p(k) = row[column.p];
    seated.mass[k] = row[column.rho] * state.remeshing.volumes[k];
  });
  const double scale = total_mass(state.particles) / total_mass(seated);
  for (double& m : seated.mass) m *= scale;
  replace(state, std::move(seated));
  for (std::size_t k = 0; k < seats.size(); ++k) {
    if (values.row(k)[column.found] <= remeshing_fit_degree) ++state.lowered_fits;
  }
}

double Remesher::energy(const Particles& particles) const {
  const Fields& fields = particles.fields;
  const auto of_particle = [&](std::size_t i) {
    return particles.mass[i] *
           (dot(fields.u(i), fields.u(i)) / 2 + setup_.fluid.internal_energy(fields.p(i)));
  };
  return parallel_sum(particles.size(), of_particle).value();
}

void Remesher::replace(State& state, Particles seated) const {
  for (std::size_t k = 0; k < seated.size(); ++k) {
    const Fields& fields = seated.fields;
    if (seated.mass[k] > 0 && fields.rho(k) > 0 && setup_.fluid.bulk_modulus(fields.p(k)) > 0) {
      continue;
    }
    const Point x = fields.x(k);
    throw RunError(fmt::format(
        "the run diverged in step {} at t = {:g}: remeshing leaves no positive mass, density or "
        "stiffness at ({:g}, {:g}, {:g}). Likely causes: a flow or a jump that domain.spacing does "
        "not resolve, with too little method.damping, or a large method.remesh_strain",
        state.steps, state.time, x[0], x[1], x[2]));
  }
  state.particles = std::move(seated);
}

}  // namespace sphi::solver
