#include "sim/io/platform/paths.hpp"

#include <windows.h>

#include <algorithm>

namespace zonetwin::sim::platform {

namespace fs = std::filesystem;

namespace {

constexpr DWORD longest_path = 32768;

bool is_on_share(const fs::path& path) {
  const std::wstring& name = path.native();
  return name.find_first_not_of(L"/\\") == 2;
}

// Of a full path: "c:" or "/server/share".
std::string volume_of(const fs::path& path) {
  if (!is_on_share(path)) return folded(path.root_name()).string();
  const std::string name = folded(path).generic_string();
  return name.substr(0, name.find('/', name.find('/', 1) + 1));
}

// With links, short names and mapped drives resolved. Empty if there is no such file.
std::wstring final_name(const fs::path& path) {
  HANDLE file = CreateFileW(path.c_str(), 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                            nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
  if (file == INVALID_HANDLE_VALUE) return {};
  std::wstring name(longest_path, 0);
  name.resize(GetFinalPathNameByHandleW(file, name.data(), longest_path, 0));
  CloseHandle(file);
  name.shrink_to_fit();
  return name;
}

std::vector<std::string> names_like(const fs::path& pattern) {
  std::vector<std::string> names;
  WIN32_FIND_DATAW found{};
  HANDLE search = FindFirstFileW(pattern.c_str(), &found);
  if (search == INVALID_HANDLE_VALUE) return names;
  do {
    if (found.cFileName[0] != L'.')
      names.push_back(name_within(pattern.parent_path(), found.cFileName));
  } while (FindNextFileW(search, &found) != 0);
  FindClose(search);
  std::ranges::sort(names);
  return names;
}

}  // namespace

fs::path full_path(const fs::path& path) {
  std::wstring name(longest_path, 0);
  name.resize(GetFullPathNameW(path.c_str(), longest_path, name.data(), nullptr));
  return name.empty() ? path : fs::path(name);
}

fs::path identity(const fs::path& path) {
  const fs::path full = full_path(path);
  // Opening a device or a pipe could use it up.
  if (full.native().starts_with(L"\\\\.\\")) return folded(full);
  if (const std::wstring name = final_name(full); !name.empty()) return folded(name);
  if (!full.has_filename() || !full.has_parent_path()) return folded(full);
  // A share's own name has no parent that could be opened.
  if (is_on_share(full) && volume_of(full) == folded(full).generic_string()) return folded(full);
  return identity(full.parent_path()) / folded(full.filename());
}

fs::path folded(const fs::path& path) {
  std::wstring name = path.native();
  CharLowerBuffW(name.data(), name.size());
  return name;
}

std::string name_within(const fs::path& folder, const fs::path& name) {
  return with_slashes(is_on_share(name) ? name : folder / name);
}

std::string name_from(const fs::path& folder, const fs::path& file) {
  const fs::path from = full_path(folder);
  const fs::path to = full_path(file);
  return with_slashes(volume_of(from) == volume_of(to) ? to.lexically_proximate(from) : to);
}

std::string with_slashes(const fs::path& path) {
  return (is_on_share(path) ? "/" : "") + path.generic_string();
}

std::vector<std::string> expand_wildcards(const std::vector<std::string>& arguments) {
  std::vector<std::string> all;
  for (const std::string& argument : arguments) {
    const bool is_pattern =
        fs::path(argument).filename().native().find_first_of(L"*?") != std::wstring::npos;
    const std::vector<std::string> names =
        is_pattern ? names_like(argument) : std::vector<std::string>();
    if (names.empty()) all.push_back(argument);
    all.insert(all.end(), names.begin(), names.end());
  }
  return all;
}

}  // namespace zonetwin::sim::platform
