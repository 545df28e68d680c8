#include "sim/io/text_file.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdio>
#include <memory>
#include <optional>

#include "sim/io/encoding.hpp"
#include "sim/io/error.hpp"
#include "sim/io/limits.hpp"
#include "sim/io/output_guard.hpp"
#include "sim/io/platform/files.hpp"
#include "sim/io/platform/system_files.hpp"

namespace zonetwin::sim {
namespace {

using namespace std::string_view_literals;

Encoding likely_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return Encoding::utf32le;
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return Encoding::utf32be;
  if (bytes.starts_with("\xFF\xFE")) return Encoding::utf16le;
  if (bytes.starts_with("\xFE\xFF")) return Encoding::utf16be;
  if (bytes.size() < 2 || (bytes[0] == 0) == (bytes[1] == 0)) return Encoding::utf8;
  return bytes[0] == 0 ? Encoding::utf16be : Encoding::utf16le;
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view name) {
  const Encoding likely = likely_encoding(bytes);
  std::optional<std::string> text = to_utf8(bytes, likely);
  if (!text && likely == Encoding::utf8) text = to_utf8(bytes, Encoding::windows_1252);
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(fmt::format("{}: this is not a text file; save it as UTF-8", name));
  }
  while (text->starts_with("\xEF\xBB\xBF")) text->erase(0, 3);
  if (text->ends_with('\x1A')) text->pop_back();  // the end-of-file mark of DOS tools
  return std::move(*text);
}

std::string read_bytes(const std::filesystem::path& file) {
  const std::unique_ptr<FILE, int (*)(FILE*)> stream(platform::open_to_read(file), std::fclose);
  if (!stream) platform::fail_to("read", file);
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
  if (std::ferror(stream.get()) != 0) platform::fail_to("read", file);
  return bytes;
}

std::string read_text(const std::filesystem::path& file) {
  return decode_text(read_bytes(file), file.string());
}

std::string read_dos_text(const std::filesystem::path& file) {
  std::string bytes = read_bytes(file);
  if (likely_encoding(bytes) == Encoding::utf8 && !to_utf8(bytes, Encoding::utf8)) {
    for (char& byte : bytes) {
      if ("\x81\x8D\x8F\x90\x9D"sv.find(byte) != std::string_view::npos) byte = '?';
    }
  }
  return decode_text(bytes, file.string());
}

void write_text(const std::filesystem::path& file, std::string_view text) {
  platform::OutputFile(file).append(text);
}

}  // namespace zonetwin::sim
