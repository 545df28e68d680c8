// The calls on files that each system's folder has in its own way. They work as POSIX's do: a
// descriptor of -1 or false is a failure, and `errno` has its cause. Files are binary.
#pragma once

#include <cstdio>
#include <filesystem>
#include <string>

namespace zonetwin::sim::platform {

std::FILE* open_to_read(const std::filesystem::path& file);
int open_to_write(const std::filesystem::path& file);
// A new file that is gone once it is closed.
int open_scratch(const std::filesystem::path& folder);
// It holds until it is closed. EWOULDBLOCK says that another process has it.
int open_lock(const std::filesystem::path& folder);

bool sync_to_disk(int descriptor);
// In one step, which is on the disk when this returns.
bool move_over(const std::filesystem::path& from, const std::filesystem::path& to);

// A file's name for a name without "/", which differs for every other name.
std::string file_name_for(std::string_view name);

}  // namespace zonetwin::sim::platform
