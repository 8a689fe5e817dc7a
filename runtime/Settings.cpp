// Reads the HR_* variables. The default limits are shares of the memory that the process can really
// get, so that a full heap is reported before the kernel kills the program for it.
#include "runtime/Settings.h"

#include "runtime/Process.h"
#include "runtime/gc/Memory.h"

#include <algorithm>
#include <cctype>
#include <climits>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sys/resource.h>
#include <unistd.h>

namespace hrc::runtime {
namespace {

constexpr size_t SmallestHeap = Megabyte;
constexpr size_t SmallestStack = 64 * Kilobyte;
constexpr size_t LargestSize = size_t{1} << 43;
constexpr size_t LargestDefaultStack = 1024 * Megabyte;

/// Parses `4096`, `64m`, `1.5G` or `2gb`. Yields 0 for anything else.
size_t parseSize(const char *text) {
  const size_t digits = std::strspn(text, "0123456789.");
  char *rest = nullptr;
  double size = std::strtod(text, &rest);
  if (digits == 0 || rest != text + digits)
    return 0;
  const char *units = "kmgt";
  if (const char *unit = *rest != 0 ? std::strchr(units, std::tolower(*rest)) : nullptr) {
    size *= static_cast<double>(Kilobyte << (10 * (unit - units)));
    ++rest;
  }
  if (std::tolower(*rest) == 'b')
    ++rest;
  return *rest == 0 ? static_cast<size_t>(std::min(size, static_cast<double>(LargestSize))) : 0;
}

size_t readSize(const char *variable, size_t fallback, size_t smallest) {
  const char *text = std::getenv(variable);
  if (text == nullptr || *text == 0)
    return std::max(fallback, smallest);
  const size_t size = parseSize(text);
  if (size == 0)
    fail("%s must be a size such as 64m or 2g, not `%s`", variable, text);
  return std::max(size, smallest);
}

bool readFlag(const char *variable) {
  const char *text = std::getenv(variable);
  return text != nullptr && *text != 0 && std::strcmp(text, "0") != 0;
}

size_t readLimitFile(const char *path) {
  FILE *file = std::fopen(path, "re");
  if (file == nullptr)
    return SIZE_MAX;
  char line[32];
  const bool isNumber = std::fgets(line, sizeof line, file) != nullptr && std::isdigit(*line) != 0;
  std::fclose(file);
  return isNumber ? std::strtoull(line, nullptr, 10) : SIZE_MAX;
}

/// The least number in the files called `name` in `group` and above it. Cuts `group` short.
size_t tightestLimit(const char *mount, const char *controller, char *group, const char *name) {
  size_t limit = SIZE_MAX;
  while (true) {
    char path[2 * PATH_MAX];
    std::snprintf(path, sizeof path, "%s%s%s/%s", mount, controller, group, name);
    limit = std::min(limit, readLimitFile(path));
    char *slash = std::strrchr(group, '/');
    if (slash == nullptr)
      return limit;
    *slash = 0;
  }
}

size_t availableMemory() {
  size_t memory = static_cast<size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  memory = std::min(memory, controlGroupLimit("/proc/self/cgroup", "/sys/fs/cgroup"));
  // These two count reserved addresses, of which the heap needs about twice its size.
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      memory = std::min<size_t>(memory, limit.rlim_cur / 2);
  }
  return memory;
}

} // namespace

size_t controlGroupLimit(const char *membership, const char *mount) {
  FILE *file = std::fopen(membership, "re");
  if (file == nullptr)
    return SIZE_MAX;
  size_t limit = SIZE_MAX;
  char line[PATH_MAX];
  while (std::fgets(line, sizeof line, file) != nullptr) {
    line[std::strcspn(line, "\n")] = 0;
    char *version1 = std::strstr(line, ":memory:");
    if (version1 != nullptr) {
      char *group = version1 + std::strlen(":memory:");
      limit = std::min(limit, tightestLimit(mount, "/memory", group, "memory.limit_in_bytes"));
    } else if (std::strncmp(line, "0::", 3) == 0) {
      limit = std::min(limit, tightestLimit(mount, "", line + 3, "memory.max"));
    }
  }
  std::fclose(file);
  return limit;
}

Settings readSettings() {
  const size_t memory = availableMemory();
  const size_t stack = std::min(memory / 8, LargestDefaultStack);
  return {.maxHeap = readSize("HR_MAX_HEAP", memory / 3 * 2, SmallestHeap),
          .maxStack = readSize("HR_MAX_STACK", stack, SmallestStack),
          .statistics = readFlag("HR_GC_STATS"),
          .stress = readFlag("HR_GC_STRESS")};
}

} // namespace hrc::runtime
