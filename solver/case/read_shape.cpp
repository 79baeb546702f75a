#include "solver/case/read_shape.hpp"

#include <fmt/format.h>

#include "solver/case/polygon_faults.hpp"
#include "support/text.hpp"

namespace sphi::solver {
namespace {

Cylinder read_cylinder(Section& section, const Domain& domain) {
  if (domain.dim != 3) {
    section.refuse(section.has("from") ? "from" : "to",
                   "a cylinder needs a 3D case; in 2D give center and radius, or vertices");
  }
  const Cylinder cylinder{section.point("from"), section.point("to"),
                          section.number("radius", Range::above(0))};
  const double length = norm(cylinder.to - cylinder.from);
  if (length == 0) section.refuse("to", "equals from, so the cylinder has no length");
  if (std::max(length, cylinder.radius) > 1e7 * domain.spacing) {
    section.refuse("", "the cylinder is more than 1e7 times as large as domain.spacing");
  }
  return cylinder;
}

Polygon read_polygon(Section& section, const Domain& domain) {
  if (domain.dim != 2) section.refuse("vertices", "a polygon needs a 2D case");
  std::vector<Point> vertices = section.points("vertices");
  if (vertices.size() > 1 && norm(vertices.front() - vertices.back()) < 1e-9 * domain.spacing)
    vertices.pop_back();
  if (const auto fault = polygon_fault(vertices)) section.refuse("vertices", *fault);
  return {std::move(vertices)};
}

Shape read_shape_file(Section& section, const Domain& domain) {
  const PlacedFile file{section.path("file"), section.number("scale", Range::above(0), 1.0),
                        section.point("offset", Point{})};
  const std::string ending = support::lower_case(file.path.extension().string());
  const auto is_one_of = [&](const Section::Keys& endings) {
    return std::ranges::count(endings, ending) > 0;
  };
  if (is_one_of({".step", ".stp", ".iges", ".igs", ".3mf", ".off", ".gltf", ".glb", ".fbx", ".dae",
                 ".msh", ".vtk", ".vtp"})) {
    section.refuse(
        "file",
        "a mesh must be .stl, .obj or .ply, and particles CSV or .vtu; export it as one of these");
  }
  if (!is_one_of({".stl", ".obj", ".ply"})) return ParticleFile{file};
  if (domain.dim != 3) {
    section.refuse("file", fmt::format("a mesh needs a 3D case, and this one is {}D{}", domain.dim,
                                       domain.dim == 2 ? "; give an outline with vertices" : ""));
  }
  return MeshFile{file};
}

}  // namespace

Section::Keys with_shape_keys(Section::Keys keys) {
  keys.insert(keys.end(), {"min", "max", "center", "radius", "from", "to", "vertices", "inside",
                           "file", "scale", "offset"});
  return keys;
}

Shape read_shape(Section& section, const Domain& domain) {
  const bool box = section.has("min") || section.has("max");
  const bool cylinder = section.has("from") || section.has("to");
  const bool sphere = section.has("center") || (section.has("radius") && !cylinder);
  const std::array given{
      box, sphere, cylinder, section.has("vertices"), section.has("inside"), section.has("file")};
  if (std::ranges::count(given, true) > 1) {
    section.refuse("",
                   "give one shape: min and max; center and radius; from, to and radius; vertices; "
                   "inside; or file");
  }
  for (const char* key : {"scale", "offset"}) {
    if (section.has(key) && !section.has("file")) section.refuse(key, "applies only to a file");
  }
  if (sphere) return Sphere{section.point("center"), section.number("radius", Range::above(0))};
  if (cylinder) return read_cylinder(section, domain);
  if (section.has("vertices")) return read_polygon(section, domain);
  if (section.has("inside")) return section.field("inside");
  if (section.has("file")) return read_shape_file(section, domain);
  return section.box(domain.box);
}

}  // namespace sphi::solver
