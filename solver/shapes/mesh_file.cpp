#include "solver/shapes/mesh_file.hpp"

#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/ranges.h>

#include <assimp/Importer.hpp>
#include <sphi/error.hpp>

#include "solver/shapes/mesh_formats.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace sphi::solver {
namespace {

std::vector<Point> import_corners(const std::string& bytes, const std::string& format) {
  Assimp::Importer importer;
  const aiScene* scene = importer.ReadFileFromMemory(
      bytes.data(), bytes.size(), aiProcess_ValidateDataStructure | aiProcess_Triangulate,
      format.c_str());
  if (scene == nullptr) {
    throw InputError(
        fmt::format("is damaged, or holds no triangle: {:.200}", importer.GetErrorString()));
  }
  std::vector<Point> corners;
  for (const aiMesh* mesh : std::span(scene->mMeshes, scene->mNumMeshes)) {
    for (const aiFace& face : std::span(mesh->mFaces, mesh->mNumFaces)) {
      if (face.mNumIndices != 3) continue;
      for (const unsigned index : std::span(face.mIndices, 3)) {
        const aiVector3D& vertex = mesh->mVertices[index];
        if (!std::isfinite(norm(corners.emplace_back(Point{vertex.x, vertex.y, vertex.z})))) {
          throw InputError(fmt::format("triangle {} has a coordinate that is not finite",
                                       (corners.size() + 2) / 3));
        }
      }
    }
  }
  if (corners.empty()) throw InputError("holds no triangle");
  return corners;
}

void require_fit(const Box& bounds, const Domain& domain) {
  const double size = std::ranges::max(bounds.size());
  const double room = std::ranges::max(domain.box.size());
  bool overlaps = true;
  for (int a = 0; a < 3; ++a) {
    overlaps = overlaps && (domain.periodic[a] || (bounds.max[a] >= domain.box.min[a] &&
                                                   bounds.min[a] <= domain.box.max[a]));
  }
  const auto refuse = [&](std::string_view cause, std::string_view cure) {
    throw InputError(fmt::format(
        "the mesh {}: it reaches from ({:g}) to ({:g}), and the domain from ({:g}) to ({:g}). {}",
        cause, fmt::join(bounds.min, ", "), fmt::join(bounds.max, ", "),
        fmt::join(domain.box.min, ", "), fmt::join(domain.box.max, ", "), cure));
  };
  constexpr std::string_view units =
      "If its units are not the case's, set scale, such as 0.001 from mm to m";
  if (!(size < 20 * room)) refuse("is far larger than the domain", units);
  if (size < domain.spacing) refuse("is smaller than domain.spacing", units);
  if (!overlaps) refuse("lies outside the domain", "Set scale or offset");
}

/// Meshes are read in single precision. A vertex that is on a side of the domain but for that
/// rounding is put on it, so that periodic images meet.
void place_corners(std::vector<Point>& corners, const MeshFile& file, const Domain& domain) {
  double largest = 0;
  Box bounds;
  for (Point& x : corners) {
    for (const double coordinate : x) largest = std::max(largest, std::abs(coordinate));
    x = file.placed(x);
    bounds.include(x);
  }
  require_fit(bounds, domain);
  const double rounding = file.scale * largest * std::numeric_limits<float>::epsilon();
  if (rounding > 0.05 * domain.spacing) {
    throw InputError(fmt::format(
        "the mesh is so far from its own origin that single precision blurs it by {:.2g} spacings; "
        "export it near the origin, and move it with offset",
        rounding / domain.spacing));
  }
  for (Point& x : corners) {
    for (int a = 0; a < 3; ++a) {
      for (const double side : {domain.box.min[a], domain.box.max[a]}) {
        if (std::abs(x[a] - side) < 2 * rounding) x[a] = side;
      }
    }
  }
}

}  // namespace

std::vector<Point> read_mesh(const MeshFile& file, const Domain& domain) {
  std::string bytes = support::read_bytes(file.path, 1024 * support::mebibyte);
  try {
    const std::string format = support::lower_case(file.path.extension().string().substr(1));
    std::vector<Point> corners = import_corners(plain_mesh_bytes(std::move(bytes), format), format);
    place_corners(corners, file, domain);
    return corners;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.path.string(), error.what()));
  }
}

}  // namespace sphi::solver
