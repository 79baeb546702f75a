#include "solver/remeshing/remesher.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>

#include "solver/base/lattice.hpp"

namespace sphi::solver {

Remesher::Remesher(const Discretization& setup, const State& state, const Exchange& exchange,
                   std::unique_ptr<Interpolator> fit)
    : setup_(setup),
      exchange_(exchange),
      ranges_(state.remeshing.seats.size(), exchange),
      strain_(setup.domain, state.remeshing.seats, exchange),
      fit_(std::move(fit)) {}

bool Remesher::is_due(const State& state) const {
  const Particles& particles = state.particles;
  const std::uint64_t seats = ranges_.total();
  if (exchange_.count(particles.size()) != seats) return true;
  const Route home = Route::to_ranks(exchange_, particles.size(), [&](std::size_t i) {
    return ranges_.keeper(particles.id[i] % seats);
  });
  const std::vector<std::uint64_t> id = home.carry(particles.id);
  const std::vector<Point> x = home.carry(particles.fields.positions());
  std::vector<Point> by_seat(state.remeshing.seats.size());
  for (std::size_t i = 0; i < id.size(); ++i) by_seat[id[i] % seats - ranges_.own_begin()] = x[i];
  return strain_(std::move(by_seat)) > setup_.method.remesh_strain;
}

Remesher::Seats Remesher::kept_seats(const State& state) const {
  const std::uint64_t count = ranges_.total();
  Seats seats{state.remeshing.seats, state.remeshing.volumes,
              std::vector<std::uint64_t>(state.remeshing.seats.size())};
  std::iota(seats.id.begin(), seats.id.end(),
            (state.particles.next_id + count - 1) / count * count + ranges_.own_begin());
  return seats;
}

Remesher::Seats Remesher::seats_in_own_part(const State& state) const {
  const Seats kept = kept_seats(state);
  const Route route = Route::to_ranks(exchange_, kept.x.size(),
                                      [&](std::size_t k) { return exchange_.owner(kept.x[k]); });
  return {route.carry(kept.x), route.carry(kept.volume), route.carry(kept.id)};
}

/// One on each seat, with no values yet.
Particles Remesher::new_particles(const State& state, const Seats& seats) const {
  const std::uint64_t count = ranges_.total();
  Particles seated{Fields(setup_.domain.dim, seats.x.size()), std::vector<double>(seats.x.size()),
                   seats.id, (state.particles.next_id + count - 1) / count * count + count};
  parallel_for(seated.size(), [&](std::size_t k) { seated.fields.set_x(k, seats.x[k]); });
  return seated;
}

/// The planes that hold a rank's seats, and their margins.
Slab Remesher::slab_of(int rank) const {
  const Domain& domain = setup_.domain;
  const std::size_t planes =
      Lattice(domain.box, domain.dim, domain.spacing).cells()[domain.dim - 1];
  if (!exchange_.is_shared()) return {0, planes};
  if (ranges_.begin(rank) == ranges_.end(rank)) return {0, 1};
  const std::uint64_t plane_size = ranges_.total() / planes;
  const std::uint64_t first = ranges_.begin(rank) / plane_size;
  const std::uint64_t last = (ranges_.end(rank) - 1) / plane_size;
  return {static_cast<std::int64_t>(first) - Slab::margin, last - first + 1 + 2 * Slab::margin};
}

/// All that share with this rank's slab, in the order of their seats.
Particles Remesher::particles_for_slab(const Particles& own) const {
  const Domain& domain = setup_.domain;
  const Lattice lattice(domain.box, domain.dim, domain.spacing);
  const int last = domain.dim - 1;
  const double step = lattice.step()[last];
  const Slab slab = slab_of(exchange_.rank());
  std::array corners{domain.box.min, domain.box.max};
  corners[0][last] += static_cast<double>(slab.first) * step;
  corners[1][last] = corners[0][last] + static_cast<double>(slab.planes) * step;
  Particles near = Territory(domain, corners, Slab::spline_reach * step)
                       .route(exchange_, own.fields.positions(), true)
                       .carry(own);
  for (std::uint64_t& id : near.id) id %= ranges_.total();
  return near.select(rising_order(near.id));
}

double Remesher::total_mass(const Particles& particles) const {
  return exchange_.sum(
      parallel_sum(particles.size(), [&](std::size_t i) { return particles.mass[i]; }));
}

void Remesher::share(State& state) const {
  const int dim = setup_.domain.dim;
  const Particles old = particles_for_slab(state.particles);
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
  const Slab slab = slab_of(exchange_.rank());
  Amounts shared = share_among_cells(setup_.domain, slab, old.fields, carried);
  even_out(setup_.domain, slab, column.rho, shared);
  const std::size_t plane_size = shared.values.size() / shared.width / slab.planes;
  const std::size_t first_row = ranges_.own_begin() - slab.first * plane_size;
  Particles seated = new_particles(state, kept_seats(state));
  parallel_for(seated.size(), [&](std::size_t k) {
    const double* row = shared.row(first_row + k);
    const double m = seated.mass[k] = row[mass];
    seated.fields.set_u(k, 1 / m * to_point(row + column.u, dim));
    seated.fields.rho(k) = m / row[column.rho];
    seated.fields.p(k) = row[column.p] / m;
  });
  if (exchange_.is_shared()) {
    seated = Route::to_ranks(exchange_, seated.size(), [&](std::size_t k) {
               return exchange_.owner(seated.fields.x(k));
             }).carry(seated);
  }
  replace(state, std::move(seated));
}

void Remesher::fit(State& state, const Seats& own, const Slots& slots, const Sides& sides) const {
  const int dim = setup_.domain.dim;
  const std::vector<Point>& seats = own.x;
  NeighborList list;
  slots.neighborhood().find_all_near(seats, list);
  parallel_for(seats.size(), [&](std::size_t k) { Sides::View(sides, seats[k]).mend(list, k); });
  Records values;
  fit_->interpolate(slots, {seats, list, slots.rows(), SlotColumns(dim).u}, values);

  const InterpolatedColumns column(dim);
  Particles seated = new_particles(state, own);
  parallel_for(seats.size(), [&](std::size_t k) {
    const double* row = values.row(k);
    seated.fields.set_u(k, to_point(row + column.u, dim));
    seated.fields.rho(k) = row[column.rho];
    seated.fields.p(k) = row[column.p];
    seated.mass[k] = row[column.rho] * own.volume[k];
  });
  const double scale = total_mass(state.particles) / total_mass(seated);
  for (double& m : seated.mass) m *= scale;
  replace(state, std::move(seated));
  const auto is_lowered = [&](std::size_t k) {
    return values.row(k)[column.found] <= remeshing_fit_degree ? 1.0 : 0.0;
  };
  state.lowered_fits +=
      static_cast<std::uint64_t>(exchange_.sum(parallel_sum(seats.size(), is_lowered)));
}

double Remesher::energy(const Particles& particles) const {
  const Fields& fields = particles.fields;
  const auto of_particle = [&](std::size_t i) {
    return particles.mass[i] *
           (dot(fields.u(i), fields.u(i)) / 2 + setup_.fluid.internal_energy(fields.p(i)));
  };
  return exchange_.sum(parallel_sum(particles.size(), of_particle));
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
  exchange_.check_in();
  state.particles = std::move(seated);
}

}  // namespace sphi::solver
