#pragma once

#include <sphi/solver/run.hpp>

#include "solver/run/hdf5.hpp"

namespace sphi::solver {

/// The processes of a run, and how they keep a checkpoint's file. This class is a single one;
/// mpi/ has that of several ranks.
class Team {
 public:
  virtual ~Team() = default;

  static const Team& alone() {
    static const Team team;
    return team;
  }

  virtual const Exchange& exchange() const { return Exchange::alone(); }

  /// Has `fill` write a new file, appends its checksum, and replaces `path` atomically. Throws
  /// RunError.
  virtual void write_checked(const std::filesystem::path& path,
                             const std::function<void(Hdf5File&)>& fill) const;
  /// Throws InputError if the file cannot be read, and RunError if it is damaged.
  virtual void read_checked(const std::filesystem::path& path,
                            const std::function<void(const Hdf5File&)>& take) const;
};

/// The public run() and resume(), for any team. Only its leader gets the calls of `options`, but
/// for should_stop.
std::string run(const Team& team, const Case& source, const filters::FilterTable& table,
                const std::filesystem::path& folder, const RunOptions& options);
std::string resume(const Team& team, const std::filesystem::path& folder,
                   const std::vector<std::string>& overrides, const RunOptions& options);

}  // namespace sphi::solver
