#include "bus_emulators/stray_bytes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bus_emulators/fe3/frame.hpp"
#include "bus_emulators/modbus/frame.hpp"

namespace zonetwin::bus {
namespace {

std::string_view protocol_of(ByteView bytes) {
  const std::string_view text = as_text(bytes);
  if (text.starts_with(':') && text.ends_with('\n') &&
      text.find_first_not_of("0123456789ABCDEFabcdef\r\n", 1) == std::string_view::npos)
    return "Modbus ASCII";
  if (text.starts_with("GET /") || text.starts_with("POST /")) return "HTTP";
  if (text.starts_with('G') && fe3::unseal(bytes)) return "FE3";
  if (modbus::is_tcp_frame(bytes) && bytes.size() > 8) return "Modbus TCP";
  if (modbus::rtu_request_size(bytes) == bytes.size() && modbus::has_crc(bytes))
    return "Modbus RTU";
  return "";
}

}  // namespace

bool is_other_protocol(ByteView bytes) { return !protocol_of(bytes).empty(); }

void complain_of_stray_bytes(ByteView bytes, std::string_view expected, Answer& out) {
  constexpr std::size_t most_shown = 16;
  const std::string_view seen = protocol_of(bytes);
  if (!seen.empty() && seen != expected) {
    return out.complain_of_noise(
        FindingKind::wrong_framing,
        fmt::format("{} came to an endpoint for {}; switch the client's protocol, or use another "
                    "endpoint",
                    seen, expected));
  }
  out.complain_of_noise(
      FindingKind::wrong_framing,
      fmt::format("{} bytes came that are no {} request: {:02X}{}", bytes.size(), expected,
                  fmt::join(bytes.first(std::min(bytes.size(), most_shown)), " "),
                  bytes.size() > most_shown ? " …" : ""));
}

}  // namespace zonetwin::bus
