#include "solver/boundaries/motion.hpp"

#include <fmt/format.h>

#include <sphi/error.hpp>

#include "solver/shapes/formula.hpp"
#include "support/csv.hpp"
#include "support/files.hpp"
#include "support/machine.hpp"
#include "support/text.hpp"

namespace sphi::solver {
namespace {

/// The cubic spline with two continuous derivatives whose first and last pieces are parabolas.
class MotionSpline {
 public:
  MotionSpline(std::span<const double> t, std::span<const double> y)
      : t_(t.begin(), t.end()), y_(y.begin(), y.end()), bend_(t.size()) {
    // Elimination leaves bend_k + above_k bend_{k+1} = right_k, which is kept in bend_.
    const std::size_t last = t.size() - 1;
    std::vector<double> above(t.size(), -1);
    for (std::size_t k = 1; k < last; ++k) {
      const double before = t[k] - t[k - 1];
      const double after = t[k + 1] - t[k];
      const double diagonal = 2 * (before + after) - before * above[k - 1];
      const double kink = (y[k + 1] - y[k]) / after - (y[k] - y[k - 1]) / before;
      above[k] = after / diagonal;
      bend_[k] = (6 * kink - before * bend_[k - 1]) / diagonal;
    }
    if (last > 1) bend_[last] = bend_[last - 1] / (1 + above[last - 1]);
    for (std::size_t k = last; k-- > 0;) bend_[k] -= above[k] * bend_[k + 1];
  }

  Jet operator()(double time) const {
    const auto k = static_cast<std::size_t>(std::upper_bound(t_.begin() + 1, t_.end() - 1, time) -
                                            t_.begin() - 1);
    const double length = t_[k + 1] - t_[k];
    const double s = time - t_[k];
    const double jerk = (bend_[k + 1] - bend_[k]) / length;
    const double slope = (y_[k + 1] - y_[k]) / length - length * (2 * bend_[k] + bend_[k + 1]) / 6;
    Jet jet{y_[k] + s * (slope + s * (bend_[k] / 2 + s * jerk / 6))};
    jet.gradient[0] = slope + s * (bend_[k] + s * jerk / 2);
    jet.hessian.row[0][0] = bend_[k] + s * jerk;
    return jet;
  }

 private:
  std::vector<double> t_, y_, bend_;
};

Motion::Table read_motion_table(const std::filesystem::path& path, int dim) {
  const std::string text = support::read_text(path, 64 * support::mebibyte);
  const auto lines = static_cast<std::size_t>(std::ranges::count(text, '\n'));
  support::require_memory(path.string() + ": the table",
                          static_cast<double>(3 * text.size() + 250 * lines));
  const auto csv = support::Csv::parse(text, path.string(), {"time"});
  if (csv.rows() > 1000000) throw InputError(csv.place(1000000) + ": the limit is a million rows");
  const std::vector<std::string> names{"x", "y", "z", "angle"};
  const std::array allowed{true, dim > 1, dim > 2, dim > 1};
  if (std::ranges::none_of(names, [&](const std::string& name) { return csv.has(name); })) {
    csv.refuse_header("a motion needs a column x, y, z or angle beside time");
  }
  if (csv.rows() < 2) csv.refuse_header("a motion needs two rows or more");
  Motion::Table table = csv.column("time");
  for (std::size_t row = 1; row < csv.rows(); ++row) {
    if (table[row] <= table[row - 1]) throw InputError(csv.place(row) + ": the time must rise");
  }
  for (std::size_t c = 0; c < names.size(); ++c) {
    const auto column = csv.has(names[c]) ? csv.column(names[c]) : std::vector<double>(csv.rows());
    if (!allowed[c] && std::ranges::any_of(column, [](double value) { return value != 0; })) {
      csv.refuse_header(fmt::format("a {}D wall cannot move in {}", dim, names[c]));
    }
    table.insert(table.end(), column.begin(), column.end());
  }
  return table;
}

/// By Rodrigues's formula, about a unit vector.
Tensor rotation_about(const Point& k, double angle) {
  const Tensor across{{Point{0, -k[2], k[1]}, Point{k[2], 0, -k[0]}, Point{-k[1], k[0], 0}}};
  const Tensor along = Tensor::outer(k, k);
  return along + std::cos(angle) * (Tensor::identity(3) - along) + std::sin(angle) * across;
}

}  // namespace

bool move_alike(const Wall& a, const Wall& b) {
  if (!a.motion || !b.motion) return false;
  const WallMotion& first = *a.motion;
  const WallMotion& second = *b.motion;
  const bool may_turn = !first.table.empty() || !first.angle.is_zero();
  return first.table == second.table && first.angle.text() == second.angle.text() &&
         std::ranges::equal(first.displacement.component, second.displacement.component, {},
                            &Field::text, &Field::text) &&
         (!may_turn || (a.pivot == b.pivot && first.axis == second.axis));
}

Motion::Motion(const Wall& wall, const Settings& settings, Table table)
    : pivot_(wall.pivot),
      spacing_(settings.domain.spacing),
      domain_size_(norm(settings.domain.box.size())),
      table_(std::move(table)) {
  const WallMotion given = wall.motion.value_or(WallMotion{});
  axis_ = given.axis;
  place_ = given.place;
  if (given.table.empty()) {
    for (int a = 0; a < 3; ++a) courses_[a] = course_in_time(given.displacement.component[a]);
    courses_[3] = course_in_time(given.angle);
  } else {
    if (table_.empty()) table_ = read_motion_table(given.table, settings.domain.dim);
    const std::size_t rows = table_.size() / 5;
    const auto column = [&](std::size_t c) { return std::span(table_).subspan(c * rows, rows); };
    if (rows < 2 || table_[0] > 0 || table_[rows - 1] < settings.end_time * (1 - 1e-12)) {
      throw InputError(fmt::format("{}: the table must cover the run, from t = 0 to {:g}", place_,
                                   settings.end_time));
    }
    for (std::size_t c = 0; c < 4; ++c) courses_[c] = MotionSpline(column(0), column(c + 1));
  }
  const Pose start = at(0);
  if (norm(start.shift) + std::abs(start.angle) * domain_size_ > 0.01 * spacing_) {
    throw InputError(place_ +
                     ": the displacement and the angle must be 0 at t = 0; subtract their first "
                     "values, and give the shape where the wall starts");
  }
}

Pose Motion::at(double time) const {
  std::array<Jet, 4> now;
  for (std::size_t c = 0; c < 4; ++c) {
    now[c] = courses_[c](time);
    if (std::isfinite(now[c].value + now[c].gradient[0] + now[c].hessian.row[0][0])) continue;
    throw InputError(
        fmt::format("{}: the motion, its velocity or its acceleration is not finite at t = {:g}",
                    place_, time));
  }
  const Jet& angle = now[3];
  Pose pose{.pivot = pivot_,
            .angle = angle.value,
            .rotation = rotation_about(axis_, angle.value),
            .spin = angle.gradient[0] * axis_,
            .spin_rate = angle.hessian.row[0][0] * axis_};
  for (int a = 0; a < 3; ++a) {
    pose.shift[a] = now[a].value;
    pose.velocity[a] = now[a].gradient[0];
    pose.acceleration[a] = now[a].hessian.row[0][0];
  }
  return pose;
}

void Motion::require_continuous(const Pose& before, const Pose& now, double duration,
                                double time) const {
  const Point shift = now.shift - before.shift - duration / 2 * (now.velocity + before.velocity);
  const double turn = now.angle - before.angle - duration / 2 * dot(axis_, now.spin + before.spin);
  if (norm(shift) > 0.25 * spacing_ || std::abs(turn) > 0.1 ||
      std::abs(turn) * domain_size_ > 5 * spacing_) {
    throw InputError(fmt::format("{}: the wall jumps at t = {:g}", place_, time));
  }
}

}  // namespace sphi::solver
