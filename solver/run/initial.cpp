#include "solver/run/initial.hpp"

#include <fmt/format.h>

#include <random>
#include <sphi/error.hpp>

#include "solver/files/particle_rows.hpp"
#include "solver/files/survey.hpp"
#include "solver/run/fitted_start.hpp"
#include "solver/shapes/point_cloud.hpp"

namespace sphi::solver {
namespace {

using Regions = std::vector<std::shared_ptr<const Region>>;

/// What a row of a particle file says beyond the position. The block gives the rest.
struct GivenValues {
  std::array<std::optional<double>, 3> u;
  std::optional<double> p, rho, mass;
};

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

  const std::vector<std::string>& warnings() const { return warnings_; }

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
    const auto numbered = [](std::size_t row) { return fmt::format("particle {}", row); };
    const ParticleRows rows = file.in_memory
                                  ? ParticleRows{*file.in_memory, numbered}
                                  : read_particle_rows(file, domain_.dim, Role::fluid, exchange_);
    warnings_.insert(warnings_.end(), rows.warnings.begin(), rows.warnings.end());
    std::vector<Point> points = rows.vectors("xyz", domain_.dim);
    for (std::size_t row = 0; row < points.size(); ++row) {
      points[row] = file.placed(points[row]);
      if (!domain_.holds(points[row], 0))
        refuse_particle(rows.place(row), points[row], "lies outside the domain");
    }
    check_arrangement(file, rows, points);
    find_top(points, domain_.spacing * Point{1, 1, 1});
    const bool is_compressed = density_gives_pressure(file, rows);
    const double cell_volume = std::pow(domain_.spacing, domain_.dim);
    ExactSum volume;
    number(points.size(), [&](std::size_t row) {
      const auto cell = [&](const std::string& name) {
        return rows.columns.contains(name) ? std::optional(rows.columns.at(name)[row])
                                           : std::nullopt;
      };
      if (solids_.wall_at(points[row])) {
        throw InputError(rows.place(row) + ": the particle lies inside a wall");
      }
      const auto p = is_compressed ? fluid_.pressure_at(*cell("density")) : cell("pressure");
      add({points[row], points[row], cell("volume").value_or(cell_volume)},
          {{cell("u"), cell("v"), cell("w")}, p, cell("density"), cell("mass")}, rows.place(row));
      volume.add(std::min(
          particles_.mass.back() / particles_.fields.rho(particles_.size() - 1) / cell_volume,
          1e30));
    });
    const double mean = exchange_.sum(volume) / static_cast<double>(exchange_.count(points.size()));
    if (std::abs(std::log(mean)) > domain_.dim * std::log(1.15))
      warn(file,
           fmt::format(
               "mass over density is {:.2g} times the volume that domain.spacing gives a particle",
               mean));
  }

  void warn(const ParticleFile& file, const std::string& text) {
    warnings_.push_back(file.path.string() + ": " + text);
  }

  void check_arrangement(const ParticleFile& file, const ParticleRows& rows,
                         const std::vector<Point>& points) {
    if (!exchange_.any(!points.empty())) return;
    const Survey found = survey(points, domain_, exchange_);
    if (found.spacing_warning) warn(file, *found.spacing_warning);
    if (!found.twins) return;
    const std::uint64_t first = exchange_.count_before(points.size());
    const auto place_on_any_rank = [&](std::uint64_t row) {
      const std::string own = row - first < points.size() ? rows.place(row - first) : "";
      const std::vector<char> text = exchange_.gather(std::vector<char>(own.begin(), own.end()));
      return std::string(text.begin(), text.end());
    };
    const std::string earlier = place_on_any_rank((*found.twins)[0]);
    throw InputError(fmt::format("{}: the particle is a duplicate of the one at {}",
                                 place_on_any_rank((*found.twins)[1]), earlier));
  }

  /// A density within 5% of ρ₀ is what compression makes. Any other is taken to be the fluid's own.
  bool density_gives_pressure(const ParticleFile& file, const ParticleRows& rows) {
    if (!rows.columns.contains("density") || rows.columns.contains("pressure") ||
        block_.hydrostatic || !block_.pressure.is_zero()) {
      return false;
    }
    double largest = 0;
    for (const double rho : rows.columns.at("density"))
      largest = std::max(largest, std::abs(rho / fluid_.density - 1));
    largest = exchange_.max(largest);
    if (block_.pressure_is_auto && largest <= 0.05) return true;
    if (largest > 1e-9) {
      warn(file,
           fmt::format("the density is up to {:.3g}% from fluid.density, and there is no column "
                       "of pressure; the pressure starts at 0",
                       100 * largest));
    }
    return false;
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
  std::vector<std::string> warnings_;
  std::mt19937_64 random_;
  Point top_{};
};

std::shared_ptr<const Region> region_of(const Block& block, const Domain& domain) {
  const auto* file = std::get_if<ParticleFile>(&block.shape);
  return make_region(
      block.shape, domain,
      file == nullptr ? std::vector<Point>() : read_positions(*file, domain, Role::fluid));
}

}  // namespace

Particles initial_particles(const Settings& settings, const Solids& solids,
                            std::vector<std::string>* warnings, const Exchange& exchange) {
  Particles particles{Fields(settings.domain.dim, 0), {}, {}};
  Regions earlier;
  for (const Block& block : settings.blocks) {
    const std::uint64_t before = particles.next_id;
    BlockFiller filler(settings, block, solids, earlier, exchange, particles);
    filler.fill();
    if (warnings != nullptr) std::ranges::copy(filler.warnings(), std::back_inserter(*warnings));
    if (particles.next_id == before) throw InputError(block.place + ": holds no particle");
    if (&block != &settings.blocks.back()) earlier.push_back(region_of(block, settings.domain));
  }
  return particles;
}

}  // namespace sphi::solver
