#include "bus_emulators/fe3/telegram.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bus_emulators/fe3/frame.hpp"
#include "bus_emulators/plain_words.hpp"
#include "bus_emulators/stray_bytes.hpp"

namespace zonetwin::bus::fe3 {
namespace {

using core::Parameter;
using core::Scope;

constexpr int all_zones = -1;

std::optional<int> parse_digits(std::string_view text) {
  int value = 0;
  for (const char digit : text) {
    if (digit < '0' || digit > '9') return std::nullopt;
    value = value * 10 + (digit - '0');
  }
  return value;
}

std::optional<int> parse_value(std::string_view text, std::size_t digits) {
  if (text.size() != digits) return std::nullopt;
  const bool negative = text.front() == '-';
  const std::optional<int> magnitude = parse_digits(text.substr(negative ? 1 : 0));
  return magnitude && negative ? -*magnitude : magnitude;
}

std::string format_value(int value, int digits) {
  const int top = digits == 4 ? 9999 : 99999;
  return fmt::format("{:0{}}", std::clamp(value, -(top / 10), top), digits);
}

// One device's handling of the data between address and checksum.
class Request {
 public:
  Request(core::Controller& device, std::string_view data, Answer& out)
      : device_(device), data_(data), out_(out), digits_(device.profile().traits.fe3_digits) {}

  // Gives "=" and the values, or ACK, or NAK.
  std::string run() {
    const std::size_t equals = data_.find('=');
    const std::string_view name = data_.substr(0, equals);
    const bool system = name.size() == 4 && name[0] == '?';
    const bool zonal = name.size() == 6 && name[0] == 'K' && name[3] == 'P';
    if (equals == std::string_view::npos || !(system || zonal)) {
      return refuse(FindingKind::bad_request, R"(has not the form "K05P01=" or "?ENA=")");
    }
    const std::optional<int> number = parse_digits(name.substr(1, 2));
    const int zone = system ? 0 : number ? *number - 1 : all_zones;
    if (zonal && name.substr(1, 2) != "AL" && (zone < 0 || zone >= device_.zone_count())) {
      return refuse(FindingKind::bad_address,
                    fmt::format("names no zone; they run from 01 to {:02}", device_.zone_count()));
    }
    const Parameter* parameter = find(name, system);
    if (parameter == nullptr || !parameter->on_fe3) {
      return refuse(FindingKind::bad_address,
                    fmt::format("names no parameter of the {}", device_.profile().title));
    }
    const std::string_view value = data_.substr(equals + 1);
    return value.empty() ? read(zone, *parameter) : set(zone, *parameter, value);
  }

 private:
  const Parameter* find(std::string_view name, bool system) const {
    const core::Profile& profile = device_.profile();
    if (system) return profile.find(Scope::device, name.substr(1));
    const std::optional<int> number = parse_digits(name.substr(4));
    return number ? profile.find(Scope::zone, *number) : profile.find(Scope::zone, name.substr(3));
  }

  std::string read(int zone, const Parameter& parameter) {
    if (parameter.access == core::Access::write_only) {
      return refuse(FindingKind::bad_address, "reads a command that can only be written");
    }
    std::string values = "=";
    const int end = zone == all_zones ? device_.zone_count() : zone + 1;
    for (int i = std::max(zone, 0); i < end; ++i)
      values += format_value(device_.query(i, parameter), digits_);
    return values;
  }

  std::string set(int zone, const Parameter& parameter, std::string_view text) {
    if (zone == all_zones)
      return refuse(FindingKind::bad_request, "writes to AL; write each zone on its own");
    if (parameter.setting == core::Setting::status) {
      return refuse(FindingKind::read_only, "writes the status, which FE3 can only read");
    }
    const std::optional<int> raw = parse_value(text, digits_);
    if (!raw) {
      return refuse(FindingKind::bad_request,
                    fmt::format("needs a value of {} characters, as in {} or {}", digits_,
                                format_value(20, digits_), format_value(-47, digits_)));
    }
    return {is_accepted(write(device_, {zone, parameter, *raw, false}, out_)) ? ack : nak};
  }

  std::string refuse(FindingKind kind, std::string_view cause) {
    out_.complain(kind, fmt::format("the telegram \"{}\" {}", printable(data_), cause));
    return {nak};
  }

  core::Controller& device_;
  std::string_view data_;
  Answer& out_;
  int digits_;
};

void complain_of_noise(const Devices& devices, ByteView bytes, Answer& out) {
  using namespace std::string_view_literals;
  if (is_other_protocol(bytes)) return complain_of_stray_bytes(bytes, "FE3", out);
  // Line ends, and the middle of another device's long reply, are no one's mistake.
  std::string_view text = as_text(bytes);
  constexpr std::size_t most_idle_bytes = 7;
  if (text.size() > most_idle_bytes && text.find_first_not_of('\0') == std::string_view::npos)
    return complain_of_stray_bytes(bytes, "FE3", out);
  if (text.find_first_not_of("\0\xFF\r\n \x03\x06\x15-0123456789ABCDEF"sv) ==
      std::string_view::npos)
    return;
  text.remove_prefix(text.find_first_not_of("\0\xFF\r\n \x03"sv));
  const std::optional<int> address =
      text.size() >= head_size && text[0] == 'G' ? parse_digits(text.substr(1, 2)) : std::nullopt;
  if (!address) return complain_of_stray_bytes(bytes, "FE3", out);
  if (devices.at_address(*address) == nullptr) return;
  out.complain_of_noise(
      FindingKind::bad_request,
      fmt::format("the telegram \"{}\" does not end in two digits of checksum and ETX (0x03)",
                  printable(text)));
}

}  // namespace

void answer(const Devices& devices, ByteView frame, bool with_etx, Answer& out) {
  const std::string_view whole = as_text(frame);
  if (whole.size() < head_size + trailer_size || whole.front() != 'G' || whole.back() != etx)
    return complain_of_noise(devices, frame, out);
  const std::optional<int> address = parse_digits(whole.substr(1, 2));
  if (!address) return complain_of_noise(devices, frame, out);
  const std::optional<std::string_view> text = unseal(frame);
  if (!text) {
    const Bytes right = seal(whole.substr(0, whole.size() - trailer_size));
    out.complain(
        FindingKind::bad_checksum,
        fmt::format(
            "\"{}\" should end in {}: the low byte of the sum from \"G\" on, in upper-case hex",
            printable(whole.substr(0, whole.size() - 1)),
            as_text(right).substr(right.size() - trailer_size, 2)));
    return;
  }
  core::Controller* device = devices.at_address(*address);
  if (device == nullptr || !device->answers()) return;

  const std::string reply = std::string(text->substr(0, head_size)) +
                            Request(*device, text->substr(head_size), out).run();
  if (reply[head_size] == '=') {
    out.reply = seal(reply);
    return;
  }
  out.reply.assign(reply.begin(), reply.end());
  if (with_etx) out.reply.push_back(etx);
}

}  // namespace zonetwin::bus::fe3
