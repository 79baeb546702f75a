#include "solver/run/folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sphi/error.hpp>

#include "solver/run/vtk.hpp"
#include "support/text.hpp"

namespace sphi::solver {
namespace {

std::optional<int> snapshot_index(const std::string& name) {
  const std::string_view kind = name.starts_with("walls") ? "walls" : "particles";
  if (name.size() != snapshot_name(0, kind).size()) return std::nullopt;
  const auto index = support::parse_int(name.substr(name.find('_') + 1, 6));
  return index && *index >= 0 && name == snapshot_name(*index, kind) ? index : std::nullopt;
}

bool is_result(const std::string& name) {
  constexpr std::array names{"run.pvd",       "history.csv", "probes.csv",
                             "summary.json",  "case.toml",   "checkpoint.h5",
                             "last_good.vtu", "walls.vtu",   "forces.csv"};
  return snapshot_index(name) || std::ranges::count(names, name) > 0;
}

template <class Test>
std::vector<std::filesystem::path> files_where(const std::filesystem::path& folder, Test test) {
  std::vector<std::filesystem::path> files;
  std::error_code unreadable;
  for (const auto& entry : std::filesystem::directory_iterator(folder, unreadable)) {
    if (test(entry.path().filename().string())) files.push_back(entry.path());
  }
  return files;
}

void remove_files(const std::vector<std::filesystem::path>& files) {
  for (const std::filesystem::path& file : files) {
    std::error_code error;
    std::filesystem::remove(file, error);
    if (error) throw RunError(fmt::format("cannot remove {}: {}", file.string(), error.message()));
  }
}

}  // namespace

void clear_folder(const std::filesystem::path& folder, bool overwrite) {
  const auto results = files_where(folder, is_result);
  if (!results.empty() && !overwrite) {
    throw InputError(fmt::format(
        "{} holds results already ({}); choose another folder, go on with --resume, or overwrite "
        "them with --force",
        folder.string(), std::ranges::min(results).filename().string()));
  }
  remove_files(results);
}

void remove_leftovers(const std::filesystem::path& folder, std::size_t snapshots) {
  remove_files(files_where(folder, [&](const std::string& name) {
    const std::filesystem::path file = name;
    const auto index = snapshot_index(name);
    return (index && static_cast<std::size_t>(*index) >= snapshots) || name == "last_good.vtu" ||
           (file.extension() == ".partial" && is_result(file.stem().string()));
  }));
}

}  // namespace sphi::solver
