#include <fmt/format.h>

#include <numeric>
#include <sphi/error.hpp>
#include <sphi/solver/particle_filter.hpp>

#include "filters/table/check.hpp"
#include "solver/isa/dispatch.hpp"

namespace sphi::solver {
namespace {

void require_finite_entries(std::span<const double> values, std::size_t width, const char* name) {
  const auto bad = std::ranges::find_if(values, [](double v) { return !std::isfinite(v); });
  if (bad == values.end()) return;
  throw InputError(fmt::format("{}: row {} holds {}", name, (bad - values.begin()) / width, *bad));
}

std::vector<Point> to_points(std::span<const double> values, int dim, const char* name) {
  if (values.size() % dim != 0) {
    throw InputError(
        fmt::format("{}: {} numbers are no whole rows of {}", name, values.size(), dim));
  }
  require_finite_entries(values, dim, name);
  std::vector<Point> points(values.size() / dim);
  for (std::size_t k = 0; k < points.size(); ++k) points[k] = to_point(&values[k * dim], dim);
  return points;
}

double smoothing_length(std::span<const double> volumes, int dim, std::optional<double> given) {
  require_finite_entries(volumes, 1, "volumes");
  if (const auto least = std::ranges::min_element(volumes); *least <= 0) {
    throw InputError(fmt::format("volumes: row {} holds {}; a volume must be above 0",
                                 least - volumes.begin(), *least));
  }
  const ExactSum total = parallel_sum(volumes.size(), [&](std::size_t k) { return volumes[k]; });
  const double h = given.value_or(
      2.5 * std::pow(total.value() / static_cast<double>(volumes.size()), 1.0 / dim));
  if (!(h > 1e-30 && h < 1e30))
    throw InputError(fmt::format("h must be from 1e-30 to 1e30, not {}", h));
  return h;
}

int fit_degree(const filters::FilterTable& table, ParticleFilterOptions::Method method) {
  if (method == ParticleFilterOptions::Method::kernel_sums) return 0;
  if (const int highest = table.dim < 3 ? 2 : 1; table.order < 0 || table.order > highest) {
    throw InputError(fmt::format("the consistent fit takes a table of order 0 to {} in {}D, not {}",
                                 highest, table.dim, table.order));
  }
  return 2 * table.order + 2;
}

Domain domain_around(std::span<const Point> points, int dim, const Point& period, double radius) {
  Domain domain{dim, {}, {}, radius};
  for (const Point& x : points) domain.box.include(x);
  for (int a = 0; a < 3; ++a) {
    if (period[a] != 0 && a >= dim)
      throw InputError(fmt::format("a {}D table allows no period along {}", dim, "xyz"[a]));
    if (period[a] != 0 && !(period[a] >= 2 * radius * (1 - 1e-12))) {
      throw InputError(fmt::format(
          "the period along {} is {:g}; it must be at least twice the support radius {:g}",
          "xyz"[a], period[a], radius));
    }
    // The search takes single precision.
    if (std::max(domain.box.size()[a], period[a]) > 1e6 * radius) {
      throw InputError(
          fmt::format("the points or their period span over a million support radii along {}; are "
                      "h and the volumes in the points' units?",
                      "xyz"[a]));
    }
    domain.periodic[a] = period[a] != 0;
    if (domain.periodic[a]) domain.box.max[a] = domain.box.min[a] + period[a];
  }
  return domain;
}

/// From a sample, before the lists can fill the memory.
void require_few_neighbors(const Domain& domain, std::span<const Point> points, double radius) {
  constexpr std::size_t samples = 16;
  constexpr double most = 5000;
  std::size_t pairs = 0;
  for (const Point& x : points) {
    for (std::size_t k = 0; k < samples; ++k) {
      const Point offset = domain.wrap(x) - domain.wrap(points[k * points.size() / samples]);
      pairs += dot(offset, offset) < radius * radius ? 1 : 0;
    }
  }
  if (static_cast<double>(pairs) <= most * samples) return;
  throw InputError(
      fmt::format("a particle has about {} neighbours within the support radius {:g}, and the "
                  "limit is {}; are h and the volumes in the points' units?",
                  pairs / samples, radius, most));
}

}  // namespace

class ParticleFilter::Cloud {
 public:
  Cloud(std::span<const Point> points, std::span<const double> volumes,
        const filters::FilterTable& table, const ParticleFilterOptions& options)
      : dim_(table.dim),
        filters_(FilterPair::from(table, smoothing_length(volumes, dim_, options.h), true)),
        domain_(domain_around(points, dim_, options.period, filters_.radius)),
        operators_(vector_code(Simd::widest)
                       .make_field_operators(filters_, dim_, fit_degree(table, options.method))),
        slots_({domain_, filters_.radius, vector_code(Simd::widest).find_neighbors}) {
    require_few_neighbors(domain_, points, filters_.radius);
    Particles particles{Fields(dim_, 0), {}, {}};
    for (std::size_t k = 0; k < points.size(); ++k)
      particles.add(domain_.wrap(points[k]), {}, 1, 0, volumes[k]);
    slots_.neighborhood().search(particles.fields, particles.id, {}, 0, 0);
    slots_.load(particles.fields, particles.mass);
  }

  double h() const { return filters_.h; }

  std::vector<double> apply(FieldOperators::Operator which, std::span<const double> field) const {
    const auto own = slots_.halo().own_slots();
    std::vector<std::uint32_t> slot_of(own.size());
    for (const std::uint32_t slot : own) slot_of[slots_.halo().particle(slot)] = slot;
    return in_batches(field, slot_of, which == FieldOperators::Operator::gradient ? dim_ : 1,
                      [&](const Records& fields, Records& results) {
                        operators_->apply(which, slots_, fields, results);
                      });
  }

  std::vector<double> interpolate(std::span<const double> field, std::span<const double> at) const {
    std::vector<Point> points = to_points(at, dim_, "at");
    for (Point& x : points) {
      x = domain_.wrap(x);
      for (int a = 0; a < dim_; ++a) {
        x[a] = std::clamp(x[a], domain_.box.min[a] - 2 * filters_.radius,
                          domain_.box.max[a] + 2 * filters_.radius);
      }
    }
    NeighborList list;
    slots_.neighborhood().find_fluid_near(points, list);
    std::vector<std::uint32_t> rows(points.size());
    std::iota(rows.begin(), rows.end(), 0);
    return in_batches(field, rows, 1, [&](const Records& fields, Records& results) {
      operators_->interpolate(slots_, fields, points, list, results);
    });
  }

 private:
  /// Has work(fields, results) take d + 2 components at a time, each of which gives `yield`
  /// numbers, and collects these rows of its results.
  template <class Work>
  std::vector<double> in_batches(std::span<const double> field, std::span<const std::uint32_t> rows,
                                 std::size_t yield, const Work& work) const {
    const std::size_t components = field.size() / slots_.particles();
    if (components == 0 || field.size() % slots_.particles() != 0) {
      throw InputError(fmt::format("field: {} numbers are no whole rows for {} points",
                                   field.size(), slots_.particles()));
    }
    require_finite_entries(field, components, "field");
    const std::size_t batch = dim_ + 2;
    std::vector<double> all(rows.size() * components * yield);
    Records fields;
    Records results;
    fields.resize(slots_.size(), batch);
    for (std::size_t first = 0; first < components; first += batch) {
      const std::size_t count = std::min(batch, components - first);
      parallel_for(slots_.size(), [&](std::size_t slot) {
        std::copy_n(&field[slots_.halo().particle(slot) * components + first], count,
                    fields.row(slot));
      });
      work(fields, results);
      parallel_for(rows.size(), [&](std::size_t k) {
        std::copy_n(results.row(rows[k]), count * yield, &all[(k * components + first) * yield]);
      });
    }
    return all;
  }

  int dim_;
  FilterPair filters_;
  Domain domain_;
  std::unique_ptr<FieldOperators> operators_;
  Slots slots_;
};

ParticleFilter::ParticleFilter(std::span<const double> points, std::span<const double> volumes,
                               const filters::FilterTable& table,
                               const ParticleFilterOptions& options) {
  filters::require_sound_table(table);
  const std::vector<Point> places = to_points(points, table.dim, "points");
  if (places.empty() || places.size() != volumes.size()) {
    throw InputError(fmt::format(
        "there are {} points and {} volumes; give one or more points, each with its volume",
        places.size(), volumes.size()));
  }
  cloud_ = std::make_unique<Cloud>(places, volumes, table, options);
}
ParticleFilter::ParticleFilter(ParticleFilter&& other) noexcept = default;
ParticleFilter& ParticleFilter::operator=(ParticleFilter&& other) noexcept = default;
ParticleFilter::~ParticleFilter() = default;

double ParticleFilter::h() const { return cloud_->h(); }

std::vector<double> ParticleFilter::filter(std::span<const double> field) const {
  return cloud_->apply(FieldOperators::Operator::filter, field);
}
std::vector<double> ParticleFilter::deconvolve(std::span<const double> field) const {
  return cloud_->apply(FieldOperators::Operator::deconvolve, field);
}
std::vector<double> ParticleFilter::gradient(std::span<const double> field) const {
  return cloud_->apply(FieldOperators::Operator::gradient, field);
}
std::vector<double> ParticleFilter::laplacian(std::span<const double> field) const {
  return cloud_->apply(FieldOperators::Operator::laplacian, field);
}
std::vector<double> ParticleFilter::interpolate(std::span<const double> field,
                                                std::span<const double> at) const {
  return cloud_->interpolate(field, at);
}

}  // namespace sphi::solver
