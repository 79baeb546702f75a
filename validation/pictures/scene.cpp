#include "validation/pictures/scene.hpp"

#include <fmt/format.h>

#include <set>
#include <sphi/error.hpp>

#include "support/text.hpp"

namespace sphi::validation {
namespace {

using FieldReader = std::function<double(std::size_t particle)>;

FieldReader field_named(const Scene& scene, const std::string& name) {
  const solver::Snapshot& fluid = scene.fluid;
  std::vector<std::pair<std::string, FieldReader>> fields{
      {"speed", [&](std::size_t i) { return solver::norm(fluid.velocity[i]); }},
      {"pressure", [&](std::size_t i) { return fluid.pressure[i]; }},
      {"density", [&](std::size_t i) { return fluid.density[i]; }},
      {"id", [&](std::size_t i) { return static_cast<double>(fluid.id[i]); }}};
  for (int a = 0; a < scene.dim; ++a) {
    fields.emplace_back(fmt::format("velocity_{}", "xyz"[a]),
                        [&, a](std::size_t i) { return fluid.velocity[i][a]; });
  }
  for (int a = scene.dim == 3 ? 0 : 2; a < 3; ++a) {
    fields.emplace_back(fmt::format("vorticity_{}", "xyz"[a]),
                        [&, a](std::size_t i) { return scene.vorticity[i][a]; });
  }
  fields.emplace_back("vorticity", [&](std::size_t i) {
    return scene.dim == 3 ? solver::norm(scene.vorticity[i]) : scene.vorticity[i][2];
  });
  std::vector<std::string> known;
  for (const auto& [key, reader] : fields) {
    known.push_back(key);
    if (key != name) continue;
    if (key.starts_with("vorticity") && scene.vorticity.size() != fluid.id.size())
      throw InputError("the snapshot has no vorticity; run with output.vorticity = true");
    return reader;
  }
  throw InputError(
      fmt::format("no field {}; {}", support::quote(name), support::suggestion(name, known)));
}

/// The part of space that a view shows, and its two axes.
struct Plane {
  Plane(const Scene& scene, const View& view)
      : frame(view.frame.value_or(scene.bounds())),
        normal(scene.dim == 3 ? view.slice.axis : 2),
        right(normal == 0 ? 1 : 0),
        up(normal == 2 ? 1 : 2),
        at(view.slice.at.value_or(frame.center()[normal])),
        half_thickness(0.75 * scene.spacing) {}

  bool shows(const solver::Point& x) const { return std::abs(x[normal] - at) < half_thickness; }

  solver::Box frame;
  int normal, right, up;
  double at, half_thickness;
};

void add_discs(const Scene& scene, const View& view, support::Plot& plot) {
  const Plane plane(scene, view);
  const auto axis = [&](int a) {
    return support::Axis{{"xyz"[a]}, false, plane.frame.min[a], plane.frame.max[a]};
  };
  plot.x = axis(plane.right);
  plot.y = axis(plane.up);
  const solver::Point size = plane.frame.size();
  const double pixel = std::max(size[plane.right] / 720, size[plane.up] / 440);
  plot.width = 230 + std::max(static_cast<int>(size[plane.right] / pixel), 300);
  plot.height = 130 + std::max(static_cast<int>(size[plane.up] / pixel), 130);
  plot.equal_aspect = true;
  if (scene.dim == 3)
    plot.title += fmt::format(", {} = {:.4g}", "xyz"[plane.normal],
                              std::abs(plane.at) < pixel ? 0 : plane.at);

  support::Scatter& discs = plot.scatter.emplace();
  discs.bar = {view.field, false, view.least, view.most};
  discs.radius = std::max(0.6 * scene.spacing, 1.5 * pixel);
  const auto [least, most] = shown_range(scene, view);
  discs.is_signed =
      view.field.starts_with('v') && view.least.value_or(least) < 0 && view.most.value_or(most) > 0;
  if (discs.is_signed && !view.least) discs.bar.min = -*(discs.bar.max = std::max(-least, most));

  // One disc for each pixel or two is all that can be seen of a large flow.
  std::set<std::pair<double, double>> taken;
  const auto is_seen = [&](const solver::Point& x) {
    return plane.shows(x) && taken
                                 .emplace(std::floor(x[plane.right] / (1.5 * pixel)),
                                          std::floor(x[plane.up] / (1.5 * pixel)))
                                 .second;
  };
  const FieldReader value = field_named(scene, view.field);
  for (std::size_t i = 0; i < scene.fluid.id.size(); ++i) {
    const solver::Point& x = scene.fluid.position[i];
    if (!is_seen(x)) continue;
    discs.x.push_back(x[plane.right]);
    discs.y.push_back(x[plane.up]);
    discs.value.push_back(value(i));
  }
  for (const solver::Point& x : scene.walls) {
    if (!is_seen(x)) continue;
    discs.grey_x.push_back(x[plane.right]);
    discs.grey_y.push_back(x[plane.up]);
  }
}

}  // namespace

solver::Box Scene::bounds() const {
  solver::Box box;
  for (const solver::Point& x : fluid.position) box.include(x);
  for (const solver::Point& x : walls) box.include(x);
  return box.empty() ? box : box.widened(spacing / 2, dim);
}

std::pair<double, double> shown_range(const Scene& scene, const View& view) {
  const Plane plane(scene, view);
  const FieldReader value = field_named(scene, view.field);
  std::pair range{solver::Box::far, -solver::Box::far};
  for (std::size_t i = 0; i < scene.fluid.id.size(); ++i) {
    if (!plane.shows(scene.fluid.position[i])) continue;
    range = {std::min(range.first, value(i)), std::max(range.second, value(i))};
  }
  return range;
}

support::Plot draw(const Scene& scene, const View& view, const std::string& title) {
  support::Plot plot{
      .title = fmt::format("{}{}t = {:.4g}", title, title.empty() ? "" : ", ", scene.fluid.time)};
  if (scene.dim > 1) {
    add_discs(scene, view, plot);
    return plot;
  }
  const solver::Box frame = view.frame.value_or(scene.bounds());
  plot.x = {"x", false, frame.min[0], frame.max[0]};
  plot.y = {view.field, false, view.least, view.most};
  support::Series& dots =
      plot.series.emplace_back(support::Series{.style = support::Style::points});
  const FieldReader value = field_named(scene, view.field);
  for (std::size_t i = 0; i < scene.fluid.id.size(); ++i) {
    dots.x.push_back(scene.fluid.position[i][0]);
    dots.y.push_back(value(i));
  }
  return plot;
}

}  // namespace sphi::validation
