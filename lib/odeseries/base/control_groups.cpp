#include "odeseries/base/control_groups.h"

#include <fstream>
#include <string>

namespace odeseries {

std::optional<std::size_t> control_group_memory(const std::filesystem::path& root) {
  std::optional<std::size_t> least;
  const auto take = [&](const std::filesystem::path& mount, std::filesystem::path group, const char* file) {
    for (;; group = group.parent_path()) {
      if (std::size_t limit = 0; std::ifstream(mount / group / file) >> limit)
        least = std::min(limit, least.value_or(limit));
      if (group.empty()) return;
    }
  };
  std::ifstream groups(root / "proc/self/cgroup");
  // Each line is number:controllers:path, with no controllers in version 2.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    const std::filesystem::path group = std::filesystem::path(path).relative_path();
    if (controllers.empty()) take(root / "sys/fs/cgroup", group, "memory.max");
    if ((',' + controllers + ',').find(",memory,") != std::string::npos)
      take(root / "sys/fs/cgroup" / controllers, group, "memory.limit_in_bytes");
  }
  return least;
}

}  // namespace odeseries
