#include "sim/server/http/message.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>

#include "sim/io/document.hpp"
#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

// A plus stays a plus, as in the parameter RP+.
std::string percent_decode(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    auto byte = static_cast<unsigned char>(text[i]);
    if (byte == '%') {
      const char* digits = text.data() + i + 1;
      if (i + 2 >= text.size() || std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2) {
        throw InputError("a % in the address must be followed by two hex digits");
      }
      i += 2;
    }
    decoded += static_cast<char>(byte);
  }
  return decoded;
}

}  // namespace

void Request::take_host_from_target() {
  const std::size_t scheme_end = target.find("://");
  if (target.starts_with('/') || scheme_end == std::string::npos) return;
  const std::size_t start = scheme_end + 3;
  const std::size_t end = std::min(target.find_first_of("/?", start), target.size());
  host = target.substr(start, end - start);
  target.erase(0, end);
  if (!target.starts_with('/')) target.insert(0, "/");
}

std::string Request::path() const {
  return percent_decode(std::string_view(target).substr(0, target.find('?')));
}

std::optional<std::string> Request::query(std::string_view key) const {
  const std::size_t mark = target.find('?');
  if (mark == std::string::npos) return std::nullopt;
  for (const std::string_view pair : split(std::string_view(target).substr(mark + 1), '&')) {
    if (pair.starts_with(key) && pair.substr(key.size()).starts_with('='))
      return percent_decode(pair.substr(key.size() + 1));
  }
  return std::nullopt;
}

Response error_response(int status, std::string_view message) {
  return {status, fmt::format(R"({{"error":{}}})", json_string(message))};
}

std::string percent_encode(std::string_view text) {
  std::string encoded;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool plain = std::isalnum(byte) != 0 ||
                       std::string_view("-._~/*,").find(letter) != std::string_view::npos;
    encoded += plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

}  // namespace zonetwin::sim
