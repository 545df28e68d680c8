#include "sim/commands/fit/log/log_file.hpp"

#include <algorithm>

#include "sim/io/text_file.hpp"

namespace zonetwin::sim {

Csv mended_log(std::string bytes, const std::string& name) {
  // Even in UTF-32, no text has so many in a row.
  const std::string hole(8, 0);
  const bool is_wide = bytes.substr(0, 8).find('\0') != std::string::npos;
  if (is_wide) {
    const bool has_four = bytes.substr(0, 8).find(hole.substr(0, 2)) != std::string::npos;
    const std::size_t unit = has_four ? 4 : 2;
    const std::size_t used = bytes.find_last_not_of('\0') + 1;
    bytes.resize(std::min((used + unit - 1) / unit, bytes.size() / unit) * unit);
  } else {
    bytes.resize(bytes.find_last_not_of('\0') + 1);
    // A logger that starts again goes on after the hole. The line before it may be cut.
    for (std::size_t at = 0; (at = bytes.find(hole, at)) != std::string::npos;) {
      const std::size_t end = bytes.find_first_not_of('\0', at);
      at = bytes.find_last_of("\r\n", at) + 1;
      std::fill(bytes.begin() + at, bytes.begin() + end, ' ');
    }
  }
  std::string text = decode_text(bytes, name);
  const std::size_t last_line = text.find_last_of("\r\n") + 1;
  if (last_line > 0 && std::ranges::count(text, '"') % 2 != 0 &&
      text.find('"', last_line) != std::string::npos)
    text.resize(last_line);
  return {std::move(text), name};
}

Csv read_log_file(const std::filesystem::path& file) {
  return mended_log(read_bytes(file), file.string());
}

}  // namespace zonetwin::sim
