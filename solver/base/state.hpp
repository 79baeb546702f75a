#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "solver/base/columns.hpp"
#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// The evolved fields, or their rates. Each particle has one row of FieldColumns.
class Fields {
 public:
  Fields() = default;
  Fields(int dim, std::size_t count) : dim_(dim), values_(count * width()) {}

  int dim() const { return dim_; }
  FieldColumns column() const { return FieldColumns(dim_); }
  std::size_t width() const { return column().end; }
  std::size_t size() const { return values_.size() / width(); }
  void resize(std::size_t count) { values_.resize(count * width()); }

  std::span<double> values() { return values_; }
  std::span<const double> values() const { return values_; }
  double* row(std::size_t i) { return &values_[i * width()]; }
  const double* row(std::size_t i) const { return &values_[i * width()]; }

  Point x(std::size_t i) const { return to_point(row(i) + column().x, dim_); }
  Point u(std::size_t i) const { return to_point(row(i) + column().u, dim_); }
  double rho(std::size_t i) const { return row(i)[column().rho]; }
  double p(std::size_t i) const { return row(i)[column().p]; }

  std::vector<Point> positions() const {
    std::vector<Point> all(size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = x(i);
    return all;
  }

  void set_x(std::size_t i, const Point& x) { from_point(x, row(i) + column().x, dim_); }
  void set_u(std::size_t i, const Point& u) { from_point(u, row(i) + column().u, dim_); }
  double& rho(std::size_t i) { return row(i)[column().rho]; }
  double& p(std::size_t i) { return row(i)[column().p]; }

  /// The field in a column of the row, for messages.
  std::string name(std::size_t index) const {
    if (index == column().p) return "pressure";
    if (index == column().rho) return "density";
    return index < column().u ? "position" : "velocity";
  }

 private:
  int dim_ = 0;
  std::vector<double> values_;
};

/// The fluid particles, in an order that is good for the cache and changes no result.
struct Particles {
  Fields fields;
  std::vector<double> mass;
  std::vector<std::uint64_t> id;
  std::uint64_t next_id = 0;            ///< only ever rises, so that no id is used twice
  std::vector<double> mean_pressure{};  ///< p̄ of step/sound_relaxation.hpp, or empty

  std::size_t size() const { return id.size(); }

  void add(const Point& x, const Point& u, double rho, double p, double m) {
    const std::size_t i = size();
    fields.resize(i + 1);
    fields.set_x(i, x);
    fields.set_u(i, u);
    fields.rho(i) = rho;
    fields.p(i) = p;
    mass.push_back(m);
    id.push_back(next_id++);
    if (!mean_pressure.empty()) mean_pressure.push_back(p);
  }

  /// The particles of these indices, in this order.
  Particles select(std::span<const std::uint32_t> indices) const {
    Particles chosen{Fields(fields.dim(), indices.size()), std::vector<double>(indices.size()),
                     std::vector<std::uint64_t>(indices.size()), next_id};
    if (!mean_pressure.empty()) chosen.mean_pressure.resize(indices.size());
    for (std::size_t k = 0; k < indices.size(); ++k) {
      std::copy_n(fields.row(indices[k]), fields.width(), chosen.fields.row(k));
      chosen.mass[k] = mass[indices[k]];
      chosen.id[k] = id[indices[k]];
      if (!mean_pressure.empty()) chosen.mean_pressure[k] = mean_pressure[indices[k]];
    }
    return chosen;
  }
};

/// What only a remeshed run has. A particle comes from the seat `id` modulo their number. Each rank
/// keeps one range of the seats.
struct Remeshing {
  std::vector<Point> seats;
  std::vector<double> volumes;  ///< of the seats
  std::uint64_t count = 0;
  double energy_removed = 0;
  double energy_removed_by_viscosity = 0;
};

/// The points that fill the support beyond an opening. They pass with the flow.
struct Buffer {
  std::vector<Point> x;
  std::vector<double> volume;
  /// For each lane of the opening: how far its next point is behind the buffer, in spacings.
  std::vector<double> phase;
};

/// Of step/sealed_volume.hpp, as shares of the volume.
struct VolumeErrors {
  double by_density = 0, by_pressure = 0;
  double restored = 0;  ///< all that was taken out of them, whatever its sign
};

/// All that the next step depends on, and the counts so far.
struct State {
  Particles particles;
  double time = 0;
  std::uint64_t steps = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t lost_particles = 0;  ///< that have left the domain
  std::uint64_t wall_contacts = 0;   ///< times that a particle was put back out of a wall
  double deepest_entry = 0;          ///< into a wall, in spacings, before it was put back
  std::uint64_t lowered_fits = 0;    ///< over all particles and evaluations
  VolumeErrors volume_errors{};
  Remeshing remeshing{};
  std::vector<Buffer> buffers{};         ///< of the openings
  std::vector<double> steady_outflow{};  ///< see SoundOutlets
};

}  // namespace sphi::solver
