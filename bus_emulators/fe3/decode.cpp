#include "bus_emulators/fe3/decode.hpp"

#include <fmt/core.h>

#include <charconv>

#include "bus_emulators/fe3/frame.hpp"

namespace zonetwin::bus::fe3 {
namespace {

using core::Scope;

std::optional<int> number_in(std::string_view text) {
  int value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return stop == end && error == std::errc() ? std::optional(value) : std::nullopt;
}

// What "?ENA", "K05P01" or "KALPII" stands for. Empty if it has none of these forms.
std::string name_subject(const core::Controller& device, std::string_view name) {
  const core::Profile& profile = device.profile();
  const core::Parameter* parameter = nullptr;
  std::string zones;
  if (name.size() == 4 && name[0] == '?') {
    parameter = profile.find(Scope::device, name.substr(1));
  } else if (name.size() == 6 && name[0] == 'K' && name[3] == 'P') {
    const std::optional<int> number = number_in(name.substr(4));
    const std::optional<int> zone = number_in(name.substr(1, 2));
    if (!zone && name.substr(1, 2) != "AL") return "";
    parameter = number && *number >= 0 ? profile.find(Scope::zone, *number)
                                       : profile.find(Scope::zone, name.substr(3));
    zones = zone ? fmt::format(" of zone {}", *zone)
                 : fmt::format(" of zones 1-{}", device.zone_count());
  } else {
    return "";
  }
  const bool known = parameter != nullptr && parameter->on_fe3;
  return std::string(known ? parameter->name : "an unknown parameter") + zones;
}

std::string explain_data(const core::Controller& device, std::string_view data) {
  const std::size_t equals = data.find('=');
  const std::string subject = name_subject(device, data.substr(0, equals));
  if (equals == std::string_view::npos || subject.empty()) return "neither a read nor a write";
  const std::string_view value = data.substr(equals + 1);
  if (value.empty()) return "read " + subject;
  const std::optional<int> raw = number_in(value);
  return fmt::format("write {} to {}", raw ? std::to_string(*raw) : "no number", subject);
}

std::string reply_text(ByteView reply, std::size_t digits) {
  const std::string_view whole = as_text(reply);
  const bool is_short =
      whole.size() == head_size + 1 || (whole.size() == head_size + 2 && whole.back() == etx);
  if (is_short && whole[head_size] == ack) return "ACK";
  if (is_short && whole[head_size] == nak) return "NAK";
  const std::string_view text = unseal(reply).value_or("");
  std::vector<int> values;
  for (std::size_t at = head_size + 1; at + digits <= text.size(); at += digits) {
    if (const auto value = number_in(text.substr(at, digits))) values.push_back(*value);
  }
  const bool complete = !values.empty() && head_size + 1 + values.size() * digits == text.size();
  return complete ? list_values(values) : "a damaged reply";
}

}  // namespace

Decoded decode(const ConstDevices& devices, ByteView request, ByteView reply) {
  const std::string_view whole = as_text(request);
  const bool framed =
      whole.size() >= head_size + trailer_size && whole.front() == 'G' && whole.back() == etx;
  const std::optional<int> address = framed ? number_in(whole.substr(1, 2)) : std::nullopt;
  const core::Controller* device = address ? devices.at_address(*address) : nullptr;
  Decoded words;
  if (!address) {
    words.request = fmt::format("{}: not an FE3 telegram", printable(whole));
  } else {
    const std::string_view text = whole.substr(0, whole.size() - trailer_size);
    words.request = printable(text) + ": " +
                    (!unseal(request)    ? "wrong checksum"
                     : device == nullptr ? "no such device"
                                         : explain_data(*device, text.substr(head_size)));
  }
  const core::Profile& profile = (device != nullptr ? *device : devices.first()).profile();
  if (!reply.empty()) words.reply = reply_text(reply, profile.traits.fe3_digits);
  return words;
}

}  // namespace zonetwin::bus::fe3
