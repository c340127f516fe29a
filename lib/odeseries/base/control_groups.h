#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>

namespace odeseries {

/// The least memory limit of the process's control groups and those above them, in either version of Linux's
/// scheme. `root` holds proc and sys.
std::optional<std::size_t> control_group_memory(const std::filesystem::path& root = "/");

}  // namespace odeseries
