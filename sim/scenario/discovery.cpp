#include "sim/scenario/discovery.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include "sim/io/platform/paths.hpp"

namespace zonetwin::sim {

namespace fs = std::filesystem;

FileKind kind_of(const Node& root) {
  if (root.find("steps") || root.find("rail")) return FileKind::scenario;
  if (root.find("devices") || root.find("plant") || root.find("endpoints")) return FileKind::rail;
  for (const std::string_view key :
       {"loads", "preset", "ambient_c", "mains", "coupling_w_per_k", "couplings", "process"}) {
    if (root.find(key)) return FileKind::plant;
  }
  return FileKind::scenario;
}

std::vector<fs::path> json_files(const fs::path& given) {
  if (!fs::is_directory(given)) return {given};
  std::vector<fs::path> files;
  std::set<fs::path> folders{platform::identity(given)};
  for (auto entry =
           fs::recursive_directory_iterator(given, fs::directory_options::follow_directory_symlink);
       entry != fs::recursive_directory_iterator(); ++entry) {
    std::string ending = entry->path().extension().string();
    std::ranges::transform(ending, ending.begin(),
                           [](unsigned char letter) { return std::tolower(letter); });
    const bool seen =
        entry->is_directory() && !folders.insert(platform::identity(entry->path())).second;
    if (seen || entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (!entry->is_directory() && (ending == ".json" || ending == ".jsonc")) {
      files.emplace_back(platform::with_slashes(entry->path()));
    }
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace zonetwin::sim
