#include "solver/run/initial.hpp"

#include <fmt/core.h>

#include <random>
#include <sphi/error.hpp>

#include "solver/case/particle_file.hpp"
#include "solver/run/file_share.hpp"
#include "solver/run/fitted_start.hpp"
#include "solver/space/halo.hpp"
#include "solver/space/territory.hpp"

namespace sphi::solver {
namespace {

using Regions = std::vector<std::shared_ptr<const Region>>;

/// What a row of a particle file says beyond the position. The block gives the rest.
struct GivenValues {
  std::array<std::optional<double>, 3> u;
  std::optional<double> p, rho, mass;
};

/// Two rows, of any ranks, within a millionth of a spacing of each other or of a periodic image.
/// Each rank's rows begin at `first`.
std::optional<std::pair<std::uint64_t, std::uint64_t>> find_duplicates(std::vector<Point> points,
                                                                       std::uint64_t first,
                                                                       const Domain& domain,
                                                                       const Exchange& exchange) {
  std::vector<std::uint64_t> row(points.size());
  std::iota(row.begin(), row.end(), first);
  for (Point& x : points) x = domain.wrap(x);
  // The rows of a file may come in any order, so the ranks first divide space.
  const std::vector<int> ranks = exchange.partition(points, domain.dim);
  const Route to_part =
      Route::to_ranks(exchange, ranks.size(), [&](std::size_t k) { return ranks[k]; });
  points = to_part.carry(points);
  row = to_part.carry(row);
  const std::size_t count = points.size();
  const double tolerance = 1e-6 * domain.spacing;
  const Route to_hosts = Territory(domain, points, tolerance).route(exchange, points);
  std::ranges::copy(to_hosts.carry(points), std::back_inserter(points));
  std::ranges::copy(to_hosts.carry(row), std::back_inserter(row));

  Halo halo;
  halo.build(domain, points, domain.spacing);
  std::vector<std::array<std::uint64_t, 2>> twins;  // the later row, and the earlier
  for (std::size_t k = 0; k < count && twins.empty(); ++k) {
    halo.grid().for_each_candidate(points[k], [&](std::uint32_t slot) {
      const double distance = norm(points[k] - points[halo.grid().order()[slot]]);
      if (row[halo.particle(slot)] < row[k] && distance < tolerance)
        twins = {{row[k], row[halo.particle(slot)]}};
    });
  }
  twins = exchange.gather(std::move(twins));
  if (twins.empty()) return std::nullopt;
  return std::pair{twins[0][1], twins[0][0]};
}

[[noreturn]] void refuse_particle(const std::string& place, const Point& x,
                                  const std::string& cause) {
  throw InputError(
      fmt::format("{}: the particle at ({:g}, {:g}, {:g}) {}", place, x[0], x[1], x[2], cause));
}

class BlockFiller {
 public:
  BlockFiller(const Settings& settings, const Block& block, const Solids& solids,
              const Regions& earlier, const Exchange& exchange, Particles& particles)
      : settings_(settings),
        exchange_(exchange),
        earlier_(earlier),
        solids_(solids),
        domain_(settings.domain),
        fluid_(settings.fluid),
        block_(block),
        particles_(particles),
        random_(block.seed) {}

  void fill() {
    if (const auto* file = std::get_if<ParticleFile>(&block_.shape)) return read_file(*file);
    const auto region = make_region(block_.shape, domain_);
    require_single_period();
    const std::vector<Seat> seats = seats_of(*region, solids_, block_.place, exchange_);
    std::vector<Point> cells(seats.size());
    std::ranges::transform(seats, cells.begin(), &Seat::cell);
    find_top(cells, region->fluid_lattice().step());
    number(seats.size(), [&](std::size_t k) { add(seats[k], {}, block_.place); });
  }

 private:
  /// Calls add_one(k) for this rank's part of the block, with the ids and the random numbers that
  /// follow those of the lower ranks.
  void number(std::size_t count, const std::function<void(std::size_t)>& add_one) {
    const std::uint64_t before = exchange_.count_before(count);
    const std::uint64_t next_id = particles_.next_id + exchange_.count(count);
    particles_.next_id += before;
    if (block_.jitter > 0) random_.discard(before * domain_.dim);
    for (std::size_t k = 0; k < count; ++k) add_one(k);
    particles_.next_id = next_id;
  }

  void require_single_period() const {
    const auto* box = std::get_if<Box>(&block_.shape);
    for (int a = 0; a < domain_.dim && box != nullptr; ++a) {
      if (domain_.periodic[a] && box->size()[a] > domain_.box.size()[a] + domain_.spacing / 2) {
        throw InputError(block_.place + ": overlaps itself: it is longer than the periodic box");
      }
    }
  }

  /// The top of the block's highest cell, against the body force.
  void find_top(const std::vector<Point>& points, const Point& step) {
    if (!block_.hydrostatic) return;
    std::vector<Point> own(points.begin(), points.begin() + (points.empty() ? 0 : 1));
    const std::vector<Point> firsts = exchange_.gather(own);
    if (firsts.empty()) return;
    const Point b = settings_.body_force(firsts[0], 0);
    const auto depth = [&](const Point& x) { return dot(b, x); };
    if (!own.empty()) own[0] = std::ranges::min(points, {}, depth);
    top_ = std::ranges::min(exchange_.gather(own), {}, depth);
    for (int a = 0; a < domain_.dim; ++a) top_[a] -= std::copysign(step[a] / 2, b[a]);
  }

  /// The pressure below a top at p_top. On the isentrope, dp/ρ = b·dx gives
  /// (ρ/ρ_0)^(γ−1) a gain of (γ − 1) b·(x − top)/c_0².
  double hydrostatic_pressure(const Point& x, double p_top) const {
    const double head = dot(settings_.body_force(0.5 * (x + top_), 0), x - top_);
    const double exponent = fluid_.gamma - 1;
    const double power = std::pow(fluid_.density_at(p_top) / fluid_.density, exponent) +
                         exponent * head / (fluid_.sound_speed * fluid_.sound_speed);
    return fluid_.pressure_at(fluid_.density * std::pow(power, 1 / exponent));
  }

  void read_file(const ParticleFile& file) {
    if (file.in_memory) {
      return add_rows(file, *file.in_memory,
                      [](std::size_t row) { return fmt::format("particle {}", row); });
    }
    std::vector<std::string> axes{"x", "y", "z"};
    axes.resize(domain_.dim);
    const auto csv =
        read_particle_file(read_share_of_rows(file.path, axes, exchange_), file.path, domain_.dim);
    ParticleFile::Columns columns;
    for (const char* name : {"x", "y", "z", "u", "v", "w", "pressure", "density", "mass"}) {
      if (csv.has(name)) columns[name] = csv.column(name);
    }
    add_rows(file, columns, [&](std::size_t row) { return csv.place(row); });
  }

  void add_rows(const ParticleFile& file, const ParticleFile::Columns& columns,
                const std::function<std::string(std::size_t)>& place) {
    const std::vector<std::string> axes = {"x", "y", "z"};
    std::vector<Point> points(columns.at("x").size());
    for (std::size_t row = 0; row < points.size(); ++row) {
      for (int a = 0; a < domain_.dim; ++a) points[row][a] = columns.at(axes[a])[row];
      points[row] = file.placed(points[row]);
      if (!domain_.holds(points[row], 0))
        refuse_particle(place(row), points[row], "lies outside the domain");
    }
    const std::uint64_t first = exchange_.count_before(points.size());
    if (const auto twins = find_duplicates(points, first, domain_, exchange_)) {
      const auto place_on_any_rank = [&](std::uint64_t row) {
        const std::string own = row - first < points.size() ? place(row - first) : "";
        const std::vector<char> text = exchange_.gather(std::vector<char>(own.begin(), own.end()));
        return std::string(text.begin(), text.end());
      };
      const std::string earlier = place_on_any_rank(twins->first);
      throw InputError(fmt::format("{}: the particle is a duplicate of the one at {}",
                                   place_on_any_rank(twins->second), earlier));
    }
    find_top(points, domain_.spacing * Point{1, 1, 1});
    number(points.size(), [&](std::size_t row) {
      const auto cell = [&](const std::string& name) {
        return columns.contains(name) ? std::optional(columns.at(name)[row]) : std::nullopt;
      };
      if (solids_.wall_at(points[row])) {
        throw InputError(place(row) + ": the particle lies inside a wall");
      }
      add({points[row], points[row], std::pow(domain_.spacing, domain_.dim)},
          {{cell("u"), cell("v"), cell("w")}, cell("pressure"), cell("density"), cell("mass")},
          place(row));
    });
  }

  /// Uniform in [−1, 1), the same with every standard library.
  double signed_random() { return std::ldexp(static_cast<double>(random_() >> 11U), -52) - 1; }

  void add(const Seat& seat, const GivenValues& given, const std::string& place) {
    Point x = seat.cell;
    const auto refuse = [&](const std::string& cause) { refuse_particle(place, x, cause); };
    if (!domain_.holds(x, 0)) refuse("lies outside the domain");
    for (std::size_t k = 0; k < earlier_.size(); ++k) {
      if (earlier_[k]->contains(x) || earlier_[k]->contains(domain_.wrap(x))) {
        refuse("overlaps the block at " + settings_.blocks[k].place);
      }
    }
    x = seat.x;
    // The first remeshing would undo a jitter, and leave only its error.
    const double jitter = settings_.method.remesh ? 0 : block_.jitter;
    Point jittered = x;
    for (int a = 0; a < domain_.dim; ++a) {
      jittered[a] += jitter * domain_.spacing * signed_random();
    }
    if (jitter > 0) jittered = clear_of_walls(solids_, seat, jittered);
    if (!solids_.wall_at(jittered)) x = jittered;
    x = domain_.wrap(x);
    Point u = block_.velocity(x, 0);
    for (int a = 0; a < domain_.dim; ++a) u[a] = given.u[a].value_or(u[a]);
    if (norm(u) > fluid_.speed_limit()) refuse("is more than 100 times as fast as sound");
    double p = given.p ? *given.p : block_.pressure(x, 0);
    if (block_.hydrostatic && !given.p) p = hydrostatic_pressure(x, p);
    if (!(fluid_.bulk_modulus(p) > 0)) {
      refuse(fmt::format("has pressure {:g}, below -density*sound_speed^2/gamma = {:g}", p,
                         -fluid_.stiffness() / fluid_.gamma));
    }
    const double rho =
        given.rho.value_or(block_.density ? (*block_.density)(x, 0) : fluid_.density_at(p));
    if (rho <= 0) refuse(fmt::format("has density {:g}; it must be above 0", rho));
    const double mass = given.mass.value_or(rho * seat.volume);
    if (mass <= 0) refuse(fmt::format("has mass {:g}; it must be above 0", mass));
    particles_.add(x, u, rho, p, mass);
  }

  const Settings& settings_;
  const Exchange& exchange_;
  const Regions& earlier_;
  const Solids& solids_;
  const Domain& domain_;
  const Fluid& fluid_;
  const Block& block_;
  Particles& particles_;
  std::mt19937_64 random_;
  Point top_{};
};

}  // namespace

Particles initial_particles(const Settings& settings, const Solids& solids,
                            const Exchange& exchange) {
  Particles particles{Fields(settings.domain.dim, 0), {}, {}};
  Regions earlier;
  for (const Block& block : settings.blocks) {
    const std::uint64_t before = particles.next_id;
    BlockFiller(settings, block, solids, earlier, exchange, particles).fill();
    if (particles.next_id == before) throw InputError(block.place + ": holds no particle");
    if (&block != &settings.blocks.back())
      earlier.push_back(make_region(block.shape, settings.domain));
  }
  return particles;
}

}  // namespace sphi::solver
