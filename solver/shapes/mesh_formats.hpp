#pragma once

#include <string>

namespace sphi::solver {

/// A file of the format "stl", "obj" or "ply", in a form that Assimp reads rightly. Assimp trips
/// over some sound files, and takes others that are cut short for whole. Throws InputError.
std::string plain_mesh_bytes(std::string bytes, const std::string& format);

}  // namespace sphi::solver
