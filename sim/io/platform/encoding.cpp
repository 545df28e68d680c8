#include "sim/io/platform/encoding.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <memory>

namespace zonetwin::sim::platform {

std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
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

}  // namespace zonetwin::sim::platform
