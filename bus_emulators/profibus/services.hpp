// The data of DP's services, which slave and decoder share.
#pragma once

#include <optional>

#include "bus_emulators/bytes.hpp"

namespace zonetwin::bus::profibus {

inline constexpr int no_master = 0xFF;

// Of Set_Prm. The user's bytes follow these, and mean nothing to us.
struct Parameters {
  bool locks = false;
  bool unlocks = false;
  bool syncs = false;
  bool freezes = false;
  bool watches = false;
  int watchdog_ms = 0;    // if it watches
  int min_tsdr_bits = 0;  // 0 keeps it
  int ident = 0;
  unsigned groups = 0;
};

inline std::optional<Parameters> read_parameters(ByteView data) {
  if (data.size() < 7) return std::nullopt;
  const auto has = [&](unsigned bit) { return (data[0] & bit) != 0; };
  return Parameters{has(0x80), has(0x40),        has(0x20),
                    has(0x10), has(0x08),        has(0x08) ? 10 * data[1] * data[2] : 0,
                    data[3],   word_at(data, 4), data[6]};
}

// Global_Control's first byte. Its second names the groups.
namespace command {
inline constexpr unsigned clear = 0x02;
inline constexpr unsigned unfreeze = 0x04;
inline constexpr unsigned freeze = 0x08;
inline constexpr unsigned unsync = 0x10;
inline constexpr unsigned sync = 0x20;
}  // namespace command

// A diagnosis's first word. A byte of 0, the master's address and the ident number follow.
namespace diagnosis {
inline constexpr std::size_t size = 6;
inline constexpr unsigned not_ready = 0x0200;
inline constexpr unsigned configuration_fault = 0x0400;
inline constexpr unsigned not_supported = 0x1000;
inline constexpr unsigned parameter_fault = 0x4000;
inline constexpr unsigned wants_parameters = 0x01;
inline constexpr unsigned always = 0x04;
inline constexpr unsigned watchdog_on = 0x08;
inline constexpr unsigned frozen = 0x10;
inline constexpr unsigned synced = 0x20;
}  // namespace diagnosis

}  // namespace zonetwin::bus::profibus
