// Files that must reach the disk, and folders that one process owns. All of it throws InputError.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace zonetwin::sim::platform {

// "FILE: cannot VERB: " and the cause that `errno` has.
[[noreturn]] void fail_to(std::string_view verb, const std::filesystem::path& file);

// Writes a whole file. A crash at any moment leaves either the old content or the new.
void replace_durably(const std::filesystem::path& file, std::string_view text);

// An open file whose every write is checked.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path file);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void append(std::string_view text);
  // Makes the next append overwrite the last `bytes` bytes.
  void step_back(std::size_t bytes);
  void sync();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path file_;
  int descriptor_;
};

// A file without a name, which is gone with the process however that ends.
class ScratchFile {
 public:
  // It is on the same disk as `neighbour`, if that can be.
  explicit ScratchFile(const std::filesystem::path& neighbour);
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  // Gives where the text begins.
  std::size_t append(std::string_view text);
  std::string read(std::size_t offset, std::size_t size) const;

 private:
  std::filesystem::path neighbour_;
  int descriptor_ = -1;
  std::size_t size_ = 0;
};

// Makes a folder, and keeps other processes from locking it for as long as this lives.
class FolderLock {
 public:
  // `what` names the folder's purpose in errors.
  FolderLock(const std::filesystem::path& folder, std::string_view what);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  int descriptor_;
};

}  // namespace zonetwin::sim::platform
