// The three ways to address a station, and the rules for each.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace zonetwin::bus::profinet {

using Mac = std::array<std::uint8_t, 6>;

inline bool is_group(const Mac& mac) { return (mac[0] & 1U) != 0; }
std::string mac_text(const Mac& mac);
// With colons or hyphens.
std::optional<Mac> parse_mac(std::string_view text);
// A locally administered address that is the same for the same text.
Mac mac_from(std::string_view text);
// A port has an address of its own.
Mac port_mac(Mac station);

// All zeros is none.
struct IpSuite {
  std::uint32_t address = 0;
  std::uint32_t mask = 0;
  std::uint32_t gateway = 0;

  bool is_valid() const;
  bool operator==(const IpSuite&) const = default;
};

std::string ip_text(std::uint32_t address);
// "192.168.0.10/24", or "" for none.
std::string suite_text(const IpSuite& suite);
std::optional<std::uint32_t> parse_ip(std::string_view text);
// The reverse of `suite_text`. It gives none that is not valid.
std::optional<IpSuite> parse_suite(std::string_view text);

// Which rule the name breaks, or "". An empty name is that of an unnamed station.
std::string_view name_fault(std::string_view name);

}  // namespace zonetwin::bus::profinet
