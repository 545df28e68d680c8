#include "sim/io/platform/paths.hpp"

namespace zonetwin::sim::platform {

namespace fs = std::filesystem;

fs::path full_path(const fs::path& path) { return fs::absolute(path).lexically_normal(); }

fs::path identity(const fs::path& path) {
  std::error_code unresolved;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, unresolved), unresolved);
  return unresolved ? path : resolved;
}

fs::path folded(const fs::path& path) { return path; }

std::string name_within(const fs::path& folder, const fs::path& name) {
  return with_slashes(folder / name);
}

std::string name_from(const fs::path& folder, const fs::path& file) {
  return with_slashes(fs::proximate(file, fs::absolute(folder)));
}

std::string with_slashes(const fs::path& path) { return path.generic_string(); }

std::vector<std::string> expand_wildcards(const std::vector<std::string>& arguments) {
  return arguments;
}

}  // namespace zonetwin::sim::platform
