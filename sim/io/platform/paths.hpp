// Names of files. GCC's std::filesystem takes Windows' \\server\share for a folder on the current
// drive, so its `absolute`, `canonical`, `proximate` and `generic_string` are not used elsewhere.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace zonetwin::sim::platform {

// From the root, without "." and "..".
std::filesystem::path full_path(const std::filesystem::path& path);
// The same for all names of a file or folder, which need not exist.
std::filesystem::path identity(const std::filesystem::path& path);
// The same for all spellings that the file system takes for one.
std::filesystem::path folded(const std::filesystem::path& path);

// These give text with "/". The first two undo each other.
std::string name_within(const std::filesystem::path& folder, const std::filesystem::path& name);
std::string name_from(const std::filesystem::path& folder, const std::filesystem::path& file);
std::string with_slashes(const std::filesystem::path& path);

// Arguments with "*" and "?" replaced by the names that fit, where the shell does not do that.
std::vector<std::string> expand_wildcards(const std::vector<std::string>& arguments);

}  // namespace zonetwin::sim::platform
