#include "bus_emulators/fe3/frame.hpp"

#include <array>

#include "bus_emulators/stray_bytes.hpp"

namespace zonetwin::bus::fe3 {
namespace {

// Far more than any request; older bytes can only be noise.
constexpr std::size_t longest_request = 256;

std::array<char, 3> trailer(std::string_view text) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  unsigned sum = 0;
  for (const char letter : text) sum += static_cast<unsigned char>(letter);
  return {digits[sum >> 4U & 15U], digits[sum & 15U], etx};
}

}  // namespace

Bytes seal(std::string_view text) {
  Bytes frame(text.begin(), text.end());
  for (const char letter : trailer(text)) frame.push_back(letter);
  return frame;
}

std::optional<std::string_view> unseal(ByteView frame) {
  if (frame.size() < 3) return std::nullopt;
  const std::string_view text = as_text(frame.first(frame.size() - 3));
  const std::array<char, 3> expected = trailer(text);
  if (as_text(frame.last(3)) != std::string_view(expected.data(), 3)) return std::nullopt;
  return text;
}

Cut cut(ByteView buffer) {
  const std::string_view text = as_text(buffer);
  const std::size_t end = text.find(etx);
  if (end == std::string_view::npos)
    return {text.size() - std::min(text.size(), longest_request), 0};
  // Noise and names may hold a "G" too, so the checksum decides which one starts the frame.
  const std::size_t earliest = end - std::min(end, longest_request);
  const std::size_t last = text.rfind('G', end);
  if (last == std::string_view::npos) return {end + 1, 0};
  for (std::size_t start = last + 1; start-- > earliest;) {
    const std::size_t size = end + 1 - start;
    if (text[start] == 'G' && unseal(buffer.subspan(start, size))) return {start, size};
  }
  return {last, end + 1 - last};
}

bool is_suspect(ByteView rest) {
  const std::string_view text = as_text(rest);
  return is_other_protocol(rest) ||
         (text.size() > head_size + trailer_size && (text.ends_with('\n') || text.ends_with('\r')));
}

}  // namespace zonetwin::bus::fe3
