// What the environment asks of a run, and the defaults that suit the machine.
#pragma once

#include <cstddef>

namespace hrc::runtime {

struct Settings {
  size_t maxHeap;  ///< HR_MAX_HEAP, in bytes.
  size_t maxStack; ///< HR_MAX_STACK, in bytes, for each of the two stacks.
  bool statistics; ///< HR_GC_STATS.
  bool stress;     ///< HR_GC_STRESS.
};

/// Ends the run if a variable is malformed.
Settings readSettings();

/// The tightest memory limit on the way from this process's control group to the root, or SIZE_MAX.
/// `membership` is a file like /proc/self/cgroup, and `mount` a folder like /sys/fs/cgroup.
size_t controlGroupLimit(const char *membership, const char *mount);

} // namespace hrc::runtime
