#include "support/machine.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "tests/scratch.hpp"

namespace sphi::support {
namespace {

GroupLimits limits_with(const std::string& groups,
                        const std::map<std::string, std::string>& files) {
  const test::Scratch root;
  make_folder(root / "proc/self");
  write_file(root / "proc/self/cgroup", groups);
  for (const auto& [name, text] : files) {
    const auto file = root / "sys/fs/cgroup" / name;
    make_folder(file.parent_path());
    write_file(file, text + "\n");
  }
  return group_limits(root / "");
}

TEST(GroupLimits, AreTheTightestOfAnyParentInVersion2) {
  const GroupLimits limits = limits_with("0::/system.slice/job_7/step_0\n",
                                         {{"system.slice/memory.max", "9000"},
                                          {"system.slice/job_7/memory.max", "4000"},
                                          {"system.slice/job_7/cpu.max", "250000 100000"},
                                          {"system.slice/job_7/step_0/memory.max", "max"},
                                          {"system.slice/job_7/step_0/cpu.max", "max 100000"},
                                          {"system.slice/job_8/memory.max", "10"}});
  EXPECT_EQ(limits.bytes, 4000);
  EXPECT_EQ(limits.cores, 2.5);
}

TEST(GroupLimits, AreFoundInVersion1AndInAContainer) {
  const GroupLimits limits = limits_with("5:memory:/slurm/job_7\n3:cpu,cpuacct:/docker/unseen\n",
                                         {{"memory/memory.limit_in_bytes", "9223372036854771712"},
                                          {"memory/slurm/job_7/memory.limit_in_bytes", "2048"},
                                          {"cpu,cpuacct/cpu.cfs_quota_us", "50000"},
                                          {"cpu,cpuacct/cpu.cfs_period_us", "100000"}});
  EXPECT_EQ(limits.bytes, 2048);
  EXPECT_EQ(limits.cores, 0.5);
  EXPECT_EQ(
      limits_with("1:cpu:/\n", {{"cpu/cpu.cfs_quota_us", "-1"}, {"cpu/cpu.cfs_period_us", "9"}})
          .cores,
      HUGE_VAL);
}

}  // namespace
}  // namespace sphi::support
