#include "sim/io/platform/system_files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <io.h>
#include <share.h>
#include <sys/stat.h>
#include <windows.h>

#include <atomic>
#include <cerrno>

#include "sim/io/platform/paths.hpp"

namespace zonetwin::sim::platform {
namespace {

int create(const std::filesystem::path& file, int flags, int sharing) {
  return _wsopen(file.c_str(), flags | O_CREAT | O_BINARY | O_NOINHERIT, sharing,
                 S_IREAD | S_IWRITE);
}

// NUL, COM1 and their like are devices in every folder, and with any ending.
bool is_device_name(std::string_view name) {
  const std::string stem = folded(name.substr(0, name.find('.'))).string();
  return stem == "con" || stem == "prn" || stem == "aux" || stem == "nul" ||
         (stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")) &&
          stem[3] >= '0' && stem[3] <= '9');
}

}  // namespace

std::FILE* open_to_read(const std::filesystem::path& file) {
  std::FILE* stream = _wfopen(file.c_str(), L"rb");
  std::error_code absent;
  // No file can have a name with "*" or a tab.
  const int cause = errno == EINVAL ? ENOENT : errno;
  errno = stream == nullptr && std::filesystem::is_directory(file, absent) ? EISDIR : cause;
  return stream;
}

int open_to_write(const std::filesystem::path& file) {
  return create(file, O_WRONLY | O_TRUNC, SH_DENYNO);
}

int open_scratch(const std::filesystem::path& folder) {
  static std::atomic<int> count;
  return create(folder / fmt::format(".zonetwin-{}-{}", GetCurrentProcessId(), ++count),
                O_RDWR | O_TRUNC | O_TEMPORARY, SH_DENYRW);
}

// Windows locks no folder, but a file that is open can keep others out.
int open_lock(const std::filesystem::path& folder) {
  const int descriptor = create(folder / ".lock", O_RDWR | O_TEMPORARY, SH_DENYRW);
  if (descriptor < 0 && GetLastError() == ERROR_SHARING_VIOLATION) errno = EWOULDBLOCK;
  return descriptor;
}

bool sync_to_disk(int descriptor) { return _commit(descriptor) == 0; }

bool move_over(const std::filesystem::path& from, const std::filesystem::path& to) {
  // A virus scanner or an editor may have either file open for a moment.
  for (DWORD pause_ms = 1; pause_ms < 1000; pause_ms *= 2) {
    if (MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) !=
        0)
      return true;
    Sleep(pause_ms);
  }
  errno = EACCES;
  return false;
}

std::string file_name_for(std::string_view name) {
  std::string file;
  for (const char letter : name) {
    const bool is_forbidden = std::string_view(R"(<>:"\|?*%)").find(letter) != std::string::npos ||
                              (file.empty() && is_device_name(name));
    file += is_forbidden ? fmt::format("%{:02X}", int{letter}) : std::string(1, letter);
  }
  return file;
}

}  // namespace zonetwin::sim::platform
