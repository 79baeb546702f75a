#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "solver/geometry.hpp"

namespace sphi::solver {

/// The evolved fields, or their rates. Each particle has one row: x, u, ρ, p.
class Fields {
 public:
  Fields() = default;
  Fields(int dim, std::size_t count) : dim_(dim), values_(count * width()) {}

  int dim() const { return dim_; }
  std::size_t width() const { return 2 * static_cast<std::size_t>(dim_) + 2; }
  std::size_t size() const { return values_.size() / width(); }
  void resize(std::size_t count) { values_.resize(count * width()); }

  std::span<double> values() { return values_; }
  std::span<const double> values() const { return values_; }
  double* row(std::size_t i) { return &values_[i * width()]; }
  const double* row(std::size_t i) const { return &values_[i * width()]; }

  Point x(std::size_t i) const { return to_point(row(i)); }
  Point u(std::size_t i) const { return to_point(row(i) + dim_); }
  double rho(std::size_t i) const { return row(i)[width() - 2]; }
  double p(std::size_t i) const { return row(i)[width() - 1]; }

  void set_x(std::size_t i, const Point& x) { from_point(x, row(i)); }
  void set_u(std::size_t i, const Point& u) { from_point(u, row(i) + dim_); }
  double& rho(std::size_t i) { return row(i)[width() - 2]; }
  double& p(std::size_t i) { return row(i)[width() - 1]; }

  /// The field in a column of the row, for messages.
  std::string name(std::size_t column) const {
    if (column == width() - 1) return "pressure";
    if (column == width() - 2) return "density";
    return column < static_cast<std::size_t>(dim_) ? "position" : "velocity";
  }

 private:
  Point to_point(const double* v) const { return {v[0], dim_ > 1 ? v[1] : 0, dim_ > 2 ? v[2] : 0}; }
  void from_point(const Point& point, double* v) const {
    v[0] = point[0];
    if (dim_ > 1) v[1] = point[1];
    if (dim_ > 2) v[2] = point[2];
  }

  int dim_ = 0;
  std::vector<double> values_;
};

/// The fluid particles, in an order that follows their place in space.
struct Particles {
  Fields fields;
  std::vector<double> mass;
  std::vector<std::uint32_t> id;

  std::size_t size() const { return id.size(); }

  void add(const Point& x, const Point& u, double rho, double p, double m) {
    const std::size_t i = size();
    fields.resize(i + 1);
    fields.set_x(i, x);
    fields.set_u(i, u);
    fields.rho(i) = rho;
    fields.p(i) = p;
    mass.push_back(m);
    id.push_back(static_cast<std::uint32_t>(i));
  }

  /// The particles of these indices, in this order.
  Particles select(std::span<const std::uint32_t> indices) const {
    Particles chosen{Fields(fields.dim(), indices.size()), std::vector<double>(indices.size()),
                     std::vector<std::uint32_t>(indices.size())};
    for (std::size_t k = 0; k < indices.size(); ++k) {
      std::copy_n(fields.row(indices[k]), fields.width(), chosen.fields.row(k));
      chosen.mass[k] = mass[indices[k]];
      chosen.id[k] = id[indices[k]];
    }
    return chosen;
  }
};

/// All that the next step depends on, and the counts so far.
struct State {
  Particles particles;
  double time = 0;
  std::uint64_t steps = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t lost_particles = 0;  ///< that have left the domain
  std::uint64_t wall_contacts = 0;   ///< times that a particle was put back out of a wall
  std::uint64_t lowered_fits = 0;    ///< over all particles and evaluations
};

}  // namespace sphi::solver
