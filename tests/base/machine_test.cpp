
#include "core/base/system/machine.hpp"

#include <doctest/doctest.h>

#include "tests/support/files.hpp"

namespace klcf::test {
namespace {

TEST_CASE("the tightest limit of a control group and its parents holds") {
  Folder root;
  root.write("proc/self/cgroup", "0::/jobs/one\n");
  root.write("sys/fs/cgroup/jobs/memory.max", "1000000\n");
  root.write("sys/fs/cgroup/jobs/one/memory.max", "max\n");
  root.write("sys/fs/cgroup/jobs/one/cpu.max", "250000 100000\n");
  CHECK(cgroup_limits(root.path()).bytes == 1'000'000);
  CHECK(cgroup_limits(root.path()).cores == 3);
  root.write("proc/self/cgroup", "4:memory:/old\n");
  root.write("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "5000\n");
  CHECK(cgroup_limits(root.path()).bytes == 5000);
}

TEST_CASE("memory.high is a limit too") {
  Folder root;
  root.write("proc/self/cgroup", "0::/job\n");
  root.write("sys/fs/cgroup/job/memory.max", "max\n");
  root.write("sys/fs/cgroup/job/memory.high", "7000\n");
  CHECK(cgroup_limits(root.path()).bytes == 7000);
}

TEST_CASE("version 1 mounts its CPU controllers in either order") {
  for (const std::string mount : {"cpu,cpuacct", "cpuacct,cpu", "cpu"}) {
    Folder root;
    root.write("proc/self/cgroup", "3:cpuacct,cpu:/job\n");
    root.write("sys/fs/cgroup/" + mount + "/job/cpu.cfs_quota_us", "200000\n");
    root.write("sys/fs/cgroup/" + mount + "/job/cpu.cfs_period_us", "100000\n");
    CHECK(cgroup_limits(root.path()).cores == 2);
  }
}

}  // namespace
}  // namespace klcf::test
