#include "bus_emulators/profinet/addresses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <boost/crc.hpp>
#include <charconv>
#include <vector>

namespace zonetwin::bus::profinet {
namespace {

std::vector<std::string_view> split_at(std::string_view text, std::string_view marks) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; (end = text.find_first_of(marks)) != std::string_view::npos;) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::optional<unsigned> number_in(std::string_view text, unsigned max, int base = 10) {
  unsigned value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value, base);
  return stop == end && error == std::errc() && value <= max ? std::optional(value) : std::nullopt;
}

bool has_digits(std::string_view text, std::size_t least, std::size_t most) {
  return text.size() >= least && text.size() <= most &&
         text.find_first_not_of("0123456789") == std::string_view::npos;
}

bool is_port_name(std::string_view label) {
  const std::vector<std::string_view> parts = split_at(label, "-");
  return parts[0] == "port" && parts.size() >= 2 && has_digits(parts[1], 3, 3) &&
         (parts.size() == 2 || (parts.size() == 3 && has_digits(parts[2], 5, 5)));
}

}  // namespace

std::string mac_text(const Mac& mac) { return fmt::format("{:02x}", fmt::join(mac, ":")); }

std::optional<Mac> parse_mac(std::string_view text) {
  const std::vector<std::string_view> parts = split_at(text, ":-");
  Mac mac{};
  if (parts.size() != mac.size()) return std::nullopt;
  for (std::size_t i = 0; i < mac.size(); ++i) {
    const std::optional<unsigned> byte = number_in(parts[i], 0xFF, 16);
    if (!byte || parts[i].size() != 2) return std::nullopt;
    mac[i] = *byte;
  }
  return mac;
}

Mac mac_from(std::string_view text) {
  boost::crc_32_type crc;
  crc.process_bytes(text.data(), text.size());
  Mac mac{0x02, 0x7A};
  for (std::size_t i = 0; i < 4; ++i) mac[2 + i] = crc.checksum() >> 8 * i & 0xFFU;
  return mac;
}

Mac port_mac(Mac station) {
  station[0] = (station[0] ^ 0x04U) | 0x02U;
  return station;
}

bool IpSuite::is_valid() const {
  if (address == 0) return true;
  const std::uint32_t host = address & ~mask;
  const std::uint32_t first = address >> 24U;
  return mask != 0 && std::countl_one(mask) == std::popcount(mask) && host != 0 && host != ~mask &&
         first != 0 && first != 127 && first < 224 &&
         (gateway == 0 || (gateway & mask) == (address & mask));
}

std::string ip_text(std::uint32_t address) {
  return fmt::format("{}.{}.{}.{}", address >> 24U, address >> 16U & 0xFFU, address >> 8U & 0xFFU,
                     address & 0xFFU);
}

std::string suite_text(const IpSuite& suite) {
  if (suite.address == 0) return "";
  return fmt::format("{}/{}", ip_text(suite.address), std::popcount(suite.mask));
}

std::optional<std::uint32_t> parse_ip(std::string_view text) {
  const std::vector<std::string_view> parts = split_at(text, ".");
  if (parts.size() != 4) return std::nullopt;
  std::uint32_t address = 0;
  for (const std::string_view part : parts) {
    const std::optional<unsigned> byte = number_in(part, 0xFF);
    if (!byte) return std::nullopt;
    address = address << 8U | *byte;
  }
  return address;
}

std::optional<IpSuite> parse_suite(std::string_view text) {
  if (text.empty()) return IpSuite();
  const std::vector<std::string_view> parts = split_at(text, "/");
  if (parts.size() != 2) return std::nullopt;
  const std::optional<std::uint32_t> address = parse_ip(parts[0]);
  const std::optional<unsigned> bits = number_in(parts[1], 30);
  if (!address || !bits || *address == 0) return std::nullopt;
  const IpSuite suite{*address, ~(0xFFFFFFFFU >> *bits)};
  return suite.is_valid() ? std::optional(suite) : std::nullopt;
}

std::string_view name_fault(std::string_view name) {
  if (name.empty()) return "";
  if (name.size() > 240) return "it has more than 240 characters";
  if (name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-.") != std::string_view::npos)
    return "it may have only a-z, 0-9, hyphens and dots";
  const std::vector<std::string_view> labels = split_at(name, ".");
  for (const std::string_view label : labels) {
    if (label.empty() || label.size() > 63) return "each part between dots has 1 to 63 characters";
    if (label.front() == '-' || label.back() == '-') return "no part begins or ends with a hyphen";
  }
  if (is_port_name(labels.front())) return "it looks like the name of a port";
  const bool is_numeric =
      std::ranges::all_of(labels, [](std::string_view label) { return has_digits(label, 1, 3); });
  return labels.size() == 4 && is_numeric ? "it looks like an IP address" : "";
}

}  // namespace zonetwin::bus::profinet
