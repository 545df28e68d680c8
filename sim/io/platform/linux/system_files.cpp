#include "sim/io/platform/system_files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

namespace zonetwin::sim::platform {

std::FILE* open_to_read(const std::filesystem::path& file) {
  return std::fopen(file.c_str(), "rb");
}

int open_to_write(const std::filesystem::path& file) {
  return open(file.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
}

int open_scratch(const std::filesystem::path& folder) {
  std::string name = (folder / ".zonetwin-XXXXXX").string();
  const int descriptor = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor >= 0) unlink(name.c_str());
  return descriptor;
}

int open_lock(const std::filesystem::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0 || flock(descriptor, LOCK_EX | LOCK_NB) == 0) return descriptor;
  close(descriptor);
  return -1;
}

bool sync_to_disk(int descriptor) { return fsync(descriptor) == 0; }

bool move_over(const std::filesystem::path& from, const std::filesystem::path& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) return false;
  const int folder = open(std::filesystem::absolute(to).parent_path().c_str(), O_RDONLY);
  const bool synced = folder >= 0 && sync_to_disk(folder);
  if (folder >= 0) close(folder);
  return synced;
}

std::string file_name_for(std::string_view name) { return std::string(name); }

}  // namespace zonetwin::sim::platform
