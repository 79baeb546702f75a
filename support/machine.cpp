#include "support/machine.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sphi/error.hpp>
#include <thread>

#include "support/files.hpp"
#include "support/text.hpp"

namespace sphi::support {
namespace {

/// "max", −1, 0 and nothing all mean that there is none.
double as_limit(const char* text) {
  const double value = text == nullptr ? 0 : parse_double(text).value_or(0);
  return value > 0 ? value : HUGE_VAL;
}

double limit_in(const std::filesystem::path& file, int word = 0) {
  std::ifstream words(file);
  std::string text;
  for (int k = 0; k <= word; ++k) words >> text;
  return as_limit(text.c_str());
}

void tighten(GroupLimits& limits, const std::filesystem::path& group) {
  limits.bytes = std::min(
      {limits.bytes, limit_in(group / "memory.max"), limit_in(group / "memory.limit_in_bytes")});
  for (const auto& [quota, period] :
       {std::pair{limit_in(group / "cpu.max"), limit_in(group / "cpu.max", 1)},
        {limit_in(group / "cpu.cfs_quota_us"), limit_in(group / "cpu.cfs_period_us")}}) {
    if (std::isfinite(period)) limits.cores = std::min(limits.cores, quota / period);
  }
}

}  // namespace

GroupLimits group_limits(const std::filesystem::path& root) {
  GroupLimits limits{HUGE_VAL, HUGE_VAL};
  std::ifstream lines(root / "proc/self/cgroup");
  // Each line is number:controllers:path. Version 2 names no controllers.
  for (std::string number, controllers, path; std::getline(lines, number, ':') &&
                                              std::getline(lines, controllers, ':') &&
                                              std::getline(lines, path);) {
    std::filesystem::path group = root / "sys/fs/cgroup" / controllers;
    tighten(limits, group);
    for (const auto& part : std::filesystem::path(path).relative_path())
      tighten(limits, group /= part);
  }
  return limits;
}

double available_memory(int processes) {
  const double physical =
      static_cast<double>(::sysconf(_SC_PHYS_PAGES)) * static_cast<double>(::sysconf(_SC_PAGESIZE));
  // Where Slurm sets no control group, it kills a job that it finds above its grant.
  const auto slurm = [](const char* name) { return as_limit(std::getenv(name)); };
  const double granted =
      mebibyte * std::min(slurm("SLURM_MEM_PER_NODE"),
                          slurm("SLURM_MEM_PER_CPU") * slurm("SLURM_CPUS_ON_NODE"));
  double bytes = std::min({physical, granted, group_limits().bytes}) / processes;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (::getrlimit(resource, &limit) == 0)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes;
}

void require_memory(const std::string& subject, double bytes) {
  const double available = available_memory();
  if (bytes <= available) return;
  throw InputError(fmt::format("{} needs about {:.2g} GB of memory, and there is {:.2g} GB",
                               subject, bytes / 1e9, available / 1e9));
}

int available_cores() {
  const double cores = std::max(std::thread::hardware_concurrency(), 1U);
  return static_cast<int>(std::min(cores, std::ceil(group_limits().cores)));
}

}  // namespace sphi::support
