#include "solver/case/read_openings.hpp"

#include <utility>

#include "solver/base/lattice.hpp"

namespace sphi::solver {
namespace {

Opening read_side(Section& section, const Domain& domain) {
  std::vector<std::pair<std::string, int>> sides;
  sides.reserve(6);
  for (int k = 0; k < 2 * domain.dim; ++k) {
    sides.emplace_back(std::string{"xyz"[k / 2], "-+"[k % 2]}, k);
  }
  if (!section.has("side")) section.refuse("side", "is missing");
  const int side = section.choice("side", sides);
  Opening opening{.axis = side / 2, .place = section.place()};
  if (domain.periodic[opening.axis]) section.refuse("side", "the domain is periodic there");
  opening.outward[opening.axis] = side % 2 == 0 ? -1 : 1;
  opening.level = dot(opening.outward, side % 2 == 0 ? domain.box.min : domain.box.max);
  return opening;
}

/// Draws out a shape that ends on an opening's face, until its end is out of every support.
struct Prolonger {
  const Opening& opening;
  const Domain& domain;
  double spacings;

  bool is_on_face(const Point& x) const {
    return std::abs(opening.depth(x)) < 1e-6 * domain.spacing;
  }
  Point beyond(const Point& x) const { return opening.at_depth(x, spacings * domain.spacing); }

  void operator()(Box& box) const {
    const bool upper = opening.outward[opening.axis] > 0;
    Point& end = upper ? box.max : box.min;
    const double depth = opening.depth(end) / domain.spacing;
    const double depth_of_start = opening.depth(upper ? box.min : box.max) / domain.spacing;
    if (depth < -0.5 || depth > spacings || depth_of_start > -0.5) return;
    end = end + spacings * Lattice(box, domain.dim, domain.spacing).step()[opening.axis] *
                    opening.outward;
  }

  void operator()(Cylinder& cylinder) const {
    if (std::abs(unit(cylinder.to - cylinder.from)[opening.axis]) < 1 - 1e-9) return;
    if (std::min(opening.depth(cylinder.from), opening.depth(cylinder.to)) > -domain.spacing / 2)
      return;
    for (Point* end : {&cylinder.from, &cylinder.to}) {
      if (is_on_face(*end)) *end = beyond(*end);
    }
  }

  void operator()(Polygon& polygon) const {
    const std::vector<Point> old = std::exchange(polygon.vertices, {});
    const bool is_outside = std::ranges::all_of(
        old, [&](const Point& x) { return is_on_face(x) || opening.depth(x) > 0; });
    for (std::size_t k = 0; k < old.size(); ++k) {
      const bool moves = is_on_face(old[k]) && !is_outside;
      const bool ends_edge = moves && is_on_face(old[(k + old.size() - 1) % old.size()]);
      const bool starts_edge = moves && is_on_face(old[(k + 1) % old.size()]);
      if (!ends_edge) polygon.vertices.push_back(old[k]);
      if (ends_edge != starts_edge) polygon.vertices.push_back(beyond(old[k]));
      if (ends_edge && !starts_edge) polygon.vertices.push_back(old[k]);
    }
  }

  template <class Other>
  void operator()(Other& /*shape*/) const {}
};

}  // namespace

void read_openings(Section& root, Settings& settings) {
  for (Section& section : root.sections("opening", {"side", "velocity", "pressure", "reflects"})) {
    Opening opening = read_side(section, settings.domain);
    if (std::ranges::count(settings.openings, opening.outward, &Opening::outward) > 0) {
      section.refuse("side", "has an opening already");
    }
    if (section.has("velocity") == section.has("pressure")) {
      section.refuse("", "give either velocity or pressure");
    }
    if (settings.method.remesh) section.refuse("", "method.remesh needs a closed flow");
    if (section.has("velocity")) {
      if (section.has("reflects"))
        section.refuse("reflects", "a given velocity always reflects sound");
      opening.velocity = section.vector_field("velocity");
    } else {
      opening.pressure = section.field("pressure");
      opening.reflects = section.flag("reflects");
    }
    const Prolonger prolong{opening, settings.domain, std::ceil(12 * settings.method.h_ratio)};
    for (Wall& wall : settings.walls) std::visit(prolong, wall.shape);
    settings.openings.push_back(std::move(opening));
  }
}

}  // namespace sphi::solver
