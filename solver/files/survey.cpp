#include "solver/files/survey.hpp"

#include <fmt/format.h>

#include <map>
#include <numbers>

#include "solver/space/halo.hpp"
#include "solver/space/territory.hpp"

namespace sphi::solver {
namespace {

constexpr double survey_radius = 2.5;  // in spacings

/// A rank's particles in its own part of space, and after them those of others that are near.
struct NearRows {
  NearRows(std::vector<Point> given, const Domain& domain, const Exchange& exchange)
      : points(std::move(given)), row(points.size()) {
    std::iota(row.begin(), row.end(), exchange.count_before(points.size()));
    for (Point& x : points) x = domain.wrap(x);
    // The rows of a file may come in any order, so the ranks first divide space.
    const std::vector<int> ranks = exchange.partition(points, domain.dim);
    const Route to_part =
        Route::to_ranks(exchange, ranks.size(), [&](std::size_t k) { return ranks[k]; });
    points = to_part.carry(points);
    row = to_part.carry(row);
    own = points.size();
    const Route to_hosts =
        Territory(domain, points, survey_radius * domain.spacing).route(exchange, points);
    std::ranges::copy(to_hosts.carry(points), std::back_inserter(points));
    std::ranges::copy(to_hosts.carry(row), std::back_inserter(row));
  }

  std::vector<Point> points;
  std::vector<std::uint64_t> row;
  std::size_t own = 0;
};

/// Calls visit(k, row, distance in spacings) for each `stride`th row k and the others near it.
template <class Visit>
void for_each_near_row(const NearRows& near, const Domain& domain, double radius,
                       std::uint64_t stride, const Visit& visit) {
  std::vector<Point> points = near.points;
  Halo halo;
  halo.build(domain, points, radius * domain.spacing);
  for (std::size_t k = 0; k < near.own; ++k) {
    if (near.row[k] % stride != 0) continue;
    halo.grid().for_each_candidate(points[k], [&](std::uint32_t slot) {
      const double distance = norm(points[k] - points[halo.grid().order()[slot]]) / domain.spacing;
      if (distance < radius) visit(k, near.row[halo.particle(slot)], distance);
    });
  }
}

/// Edges and disorder can only lower the count of neighbours and the distance to the nearest. So a
/// high count proves a smaller spacing, and a long distance a larger one.
std::optional<std::string> check_spacing(const NearRows& near, const Domain& domain,
                                         const Exchange& exchange) {
  const std::uint64_t rows = exchange.count(near.own);
  std::map<std::size_t, std::pair<double, int>> sample;  // the nearest distance, and the count
  for_each_near_row(near, domain, survey_radius, rows / 5000 + 1,
                    [&](std::size_t k, std::uint64_t row, double distance) {
                      auto& [nearest, count] =
                          sample.try_emplace(k, survey_radius, 0).first->second;
                      if (row != near.row[k]) nearest = std::min(nearest, distance);
                      ++count;
                    });
  const auto median = [&](auto value_of) {
    std::vector<double> values;
    values.reserve(sample.size());
    for (const auto& entry : sample) values.push_back(value_of(entry.second));
    values = exchange.gather(std::move(values));
    std::ranges::sort(values);
    return values[values.size() / 2];
  };
  if (rows < 2) return std::nullopt;
  constexpr std::array<double, 3> unit_ball{2, std::numbers::pi, 4 * std::numbers::pi / 3};
  const double nearest = median([](auto found) { return found.first; });
  const double count = median([](auto found) { return found.second; });
  const double by_count =
      survey_radius * std::pow(unit_ball[domain.dim - 1] / count, 1.0 / domain.dim);
  if (nearest <= 1.15 && by_count >= 1 / 1.15) return std::nullopt;
  return fmt::format(
      "the particles are {} {:.2g} apart, but domain.spacing is {:g}; it sets their volume and "
      "their kernel",
      nearest >= survey_radius ? "over" : "about",
      (nearest > 1.15 ? nearest : by_count) * domain.spacing, domain.spacing);
}

}  // namespace

Survey survey(std::vector<Point> points, const Domain& domain, const Exchange& exchange) {
  const NearRows near(std::move(points), domain, exchange);
  constexpr std::uint64_t none = UINT64_MAX;
  std::array twins{none, none};  // the later row, and the earlier
  for_each_near_row(near, domain, 1, 1, [&](std::size_t k, std::uint64_t row, double distance) {
    if (row < near.row[k] && distance < 1e-6) twins = std::min(twins, {near.row[k], row});
  });
  twins = std::ranges::min(exchange.gather(std::vector<decltype(twins)>{twins}));
  if (twins[0] != none) return {std::array{twins[1], twins[0]}, std::nullopt};
  return {std::nullopt, check_spacing(near, domain, exchange)};
}

}  // namespace sphi::solver
