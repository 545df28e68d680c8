#include "sim/io/platform/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <utility>

#include "sim/io/error.hpp"

namespace zonetwin::sim::platform {

namespace {

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) text.remove_prefix(written);
  }
  return true;
}

}  // namespace

void fail_to(std::string_view verb, const std::filesystem::path& file) {
  throw InputError(fmt::format("{}: cannot {}: {}", file.string(), verb, std::strerror(errno)));
}

void replace_durably(const std::filesystem::path& file, std::string_view text) {
  const std::filesystem::path draft = file.string() + ".new";
  OutputFile output(draft);
  output.append(text);
  output.sync();
  if (std::rename(draft.c_str(), file.c_str()) != 0) fail_to("replace", file);
  const int folder = open(std::filesystem::absolute(file).parent_path().c_str(), O_RDONLY);
  const bool synced = folder >= 0 && fsync(folder) == 0;
  if (folder >= 0) close(folder);
  if (!synced) fail_to("write", file);
}

OutputFile::OutputFile(std::filesystem::path file) : file_(std::move(file)) {
  std::error_code reported_by_open;
  std::filesystem::create_directories(file_.parent_path(), reported_by_open);
  descriptor_ = open(file_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() { close(descriptor_); }

void OutputFile::append(std::string_view text) {
  if (!write_all(descriptor_, text)) fail();
}

void OutputFile::step_back(std::size_t bytes) {
  if (lseek(descriptor_, -static_cast<off_t>(bytes), SEEK_CUR) < 0) fail();
}

void OutputFile::sync() {
  if (fsync(descriptor_) != 0) fail();
}

void OutputFile::fail() const { fail_to("write", file_); }

ScratchFile::ScratchFile(const std::filesystem::path& near) : near_(near) {
  std::error_code none;
  for (const auto& folder : {std::filesystem::absolute(near).parent_path(),
                             std::filesystem::temp_directory_path(none)}) {
    if (std::filesystem::is_other(near, none) &&
        folder == std::filesystem::absolute(near).parent_path())
      continue;
    std::string name = (folder / ".zonetwin-XXXXXX").string();
    descriptor_ = mkostemp(name.data(), O_CLOEXEC);
    if (descriptor_ < 0) continue;
    unlink(name.c_str());
    return;
  }
  fail_to("write", near);
}

ScratchFile::~ScratchFile() { close(descriptor_); }

std::size_t ScratchFile::append(std::string_view text) {
  if (!write_all(descriptor_, text)) fail_to("write", near_);
  return std::exchange(size_, size_ + text.size());
}

std::string ScratchFile::read(std::size_t offset, std::size_t size) const {
  std::string text(size, 0);
  if (pread(descriptor_, text.data(), size, static_cast<off_t>(offset)) != std::ssize(text))
    fail_to("write", near_);
  return text;
}

FolderLock::FolderLock(const std::filesystem::path& folder, std::string_view what) {
  std::error_code reported_by_open;
  std::filesystem::create_directories(folder, reported_by_open);
  descriptor_ = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor_ < 0) fail_to(fmt::format("use it as a {}", what), folder);
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return;
  close(descriptor_);
  throw InputError(
      fmt::format("{}: this {} is in use by another process; stop it, or choose another folder",
                  folder.string(), what));
}

FolderLock::~FolderLock() { close(descriptor_); }

}  // namespace zonetwin::sim::platform
