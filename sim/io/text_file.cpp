#include "sim/io/text_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <iconv.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>

#include "sim/io/error.hpp"
#include "sim/io/limits.hpp"
#include "sim/io/output_guard.hpp"

namespace zonetwin::sim {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string& bytes, const char* encoding) {
  const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding),
                                                          iconv_close);
  std::string text;
  std::array<char, 16384> chunk{};
  char* in = bytes.data();
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    const std::size_t status = iconv(converter.get(), &in, &in_left, &out, &out_left);
    if (status == static_cast<std::size_t>(-1) && errno != E2BIG) return std::nullopt;
    text.append(chunk.data(), out);
  }
  return text;
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 2 || (bytes[0] == 0) == (bytes[1] == 0)) return nullptr;
  return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

[[noreturn]] void fail_to(std::string_view verb, const std::filesystem::path& file) {
  throw InputError(fmt::format("{}: cannot {}: {}", file.string(), verb, std::strerror(errno)));
}

}  // namespace

std::string decode_text(std::string bytes, std::string_view name) {
  const char* wide = wide_encoding(bytes);
  std::optional<std::string> text = convert(bytes, wide != nullptr ? wide : "UTF-8");
  if (!text && wide == nullptr) text = convert(bytes, "WINDOWS-1252");
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(fmt::format("{}: this is not a text file; save it as UTF-8", name));
  }
  while (text->starts_with("\xEF\xBB\xBF")) text->erase(0, 3);
  if (text->ends_with('\x1A')) text->pop_back();  // the end-of-file mark of DOS tools
  return std::move(*text);
}

std::string read_text(const std::filesystem::path& file) {
  const std::unique_ptr<FILE, int (*)(FILE*)> stream(std::fopen(file.c_str(), "rb"), std::fclose);
  if (!stream) fail_to("read", file);
  note_input(file);
  std::error_code no_size;  // a pipe has none, and is measured as it is read
  const std::uintmax_t size = std::filesystem::file_size(file, no_size);
  std::string bytes;
  std::array<char, 65536> chunk{};
  while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), stream.get())) {
    bytes.append(chunk.data(), count);
    if ((no_size ? bytes.size() : size) > limits::file_bytes) {
      throw InputError(fmt::format("{}: the file is larger than the limit of {} MiB", file.string(),
                                   limits::file_bytes >> 20U));
    }
  }
  if (std::ferror(stream.get()) != 0) fail_to("read", file);
  return decode_text(std::move(bytes), file.string());
}

void write_text(const std::filesystem::path& file, std::string_view text) {
  OutputFile(file).append(text);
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
  while (!text.empty()) {
    const ssize_t written = write(descriptor_, text.data(), text.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) text.remove_prefix(written);
  }
}

void OutputFile::step_back(std::size_t bytes) {
  if (lseek(descriptor_, -static_cast<off_t>(bytes), SEEK_CUR) < 0) fail();
}

void OutputFile::sync() {
  if (fsync(descriptor_) != 0) fail();
}

void OutputFile::fail() const { fail_to("write", file_); }

}  // namespace zonetwin::sim
