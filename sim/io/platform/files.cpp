#include "sim/io/platform/files.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <utility>

#include "sim/io/error.hpp"
#include "sim/io/platform/paths.hpp"
#include "sim/io/platform/system_files.hpp"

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

// Backslashes that JSON or a Windows command line has taken for escapes.
std::string_view advice_on(std::string_view name) {
  if (name.find_first_of("\b\f\n\r\t") != std::string_view::npos)
    return R"( (in JSON, write / or \\ in a file name))";
  if (name.find('"') != std::string_view::npos) return R"( (leave out a \ before a closing quote))";
  return "";
}

}  // namespace

void fail_to(std::string_view verb, const std::filesystem::path& file) {
  const std::string cause = std::strerror(errno);
  throw InputError(
      fmt::format("{}: cannot {}: {}{}", file.string(), verb, cause, advice_on(file.string())));
}

void replace_durably(const std::filesystem::path& file, std::string_view text) {
  const std::filesystem::path draft = file.string() + ".new";
  {
    OutputFile output(draft);
    output.append(text);
    output.sync();
  }
  if (!move_over(draft, file)) fail_to("replace", file);
}

OutputFile::OutputFile(std::filesystem::path file) : file_(std::move(file)) {
  std::error_code reported_by_open;
  std::filesystem::create_directories(file_.parent_path(), reported_by_open);
  descriptor_ = open_to_write(file_);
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
  if (!sync_to_disk(descriptor_)) fail();
}

void OutputFile::fail() const { fail_to("write", file_); }

ScratchFile::ScratchFile(const std::filesystem::path& neighbour) : neighbour_(neighbour) {
  std::error_code none;
  const std::filesystem::path beside = full_path(neighbour).parent_path();
  for (const auto& folder : {beside, std::filesystem::temp_directory_path(none)}) {
    if (std::filesystem::is_other(neighbour, none) && folder == beside) continue;
    descriptor_ = open_scratch(folder);
    if (descriptor_ >= 0) return;
  }
  fail_to("write", neighbour);
}

ScratchFile::~ScratchFile() { close(descriptor_); }

std::size_t ScratchFile::append(std::string_view text) {
  if (lseek(descriptor_, 0, SEEK_END) < 0 || !write_all(descriptor_, text))
    fail_to("write", neighbour_);
  return std::exchange(size_, size_ + text.size());
}

std::string ScratchFile::read(std::size_t offset, std::size_t size) const {
  std::string text(size, 0);
  if (lseek(descriptor_, static_cast<off_t>(offset), SEEK_SET) < 0 ||
      ::read(descriptor_, text.data(), size) != std::ssize(text))
    fail_to("write", neighbour_);
  return text;
}

FolderLock::FolderLock(const std::filesystem::path& folder, std::string_view what) {
  std::error_code reported_by_open;
  std::filesystem::create_directories(folder, reported_by_open);
  descriptor_ = open_lock(folder);
  if (descriptor_ >= 0) return;
  if (errno != EWOULDBLOCK) fail_to(fmt::format("use it as a {}", what), folder);
  throw InputError(
      fmt::format("{}: this {} is in use by another process; stop it, or choose another folder",
                  folder.string(), what));
}

FolderLock::~FolderLock() { close(descriptor_); }

}  // namespace zonetwin::sim::platform
