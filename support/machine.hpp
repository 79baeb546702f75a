#pragma once

#include <filesystem>

namespace sphi::support {

/// What a process's control groups allow, in version 1 or 2. Slurm, systemd and containers set
/// these. Each is infinite where there is no limit.
struct GroupLimits {
  double bytes, cores;
};
/// `root` holds proc/ and sys/.
GroupLimits group_limits(const std::filesystem::path& root = "/");

/// The bytes that this process may take, if so many share the machine, its group and Slurm's grant.
double available_memory(int processes = 1);

/// Throws InputError if the subject of its message needs more.
void require_memory(const std::string& subject, double bytes);

/// The machine's cores, or the group's quota of them, rounded up.
int available_cores();

}  // namespace sphi::support
