// What a protocol makes of a request: the device's reply, and what the device would keep to itself.
#pragma once

#include <array>
#include <string>

#include "bus_emulators/bytes.hpp"
#include "bus_emulators/devices.hpp"

namespace zonetwin::bus {

enum class FindingKind : std::uint8_t {
  unchanged_write,
  torn_image,
  byte_swapped,
  unsupported_function,
  bad_address,
  bad_checksum,
  out_of_range,
  read_only,
  wrong_framing,
  outputs_disabled,
  bad_request,
  // Of a fieldbus's start-up.
  wrong_station_name,
  wrong_identity,
  wrong_modules,
  short_watchdog
};

inline constexpr std::array<std::string_view, 15> finding_names{
    "unchanged_write", "torn_image",       "byte_swapped",  "unsupported_function",
    "bad_address",     "bad_checksum",     "out_of_range",  "read_only",
    "wrong_framing",   "outputs_disabled", "bad_request",   "wrong_station_name",
    "wrong_identity",  "wrong_modules",    "short_watchdog"};

// Says what was seen and what to change.
struct Complaint {
  FindingKind kind;
  std::string message;
  bool is_of_noise = false;  // which a fault of the line may have made of a right request
};

struct AcceptedWrite {
  const core::Controller* device;
  int zone;
  const core::Parameter* parameter;
  bool wears;  // it went to the EEPROM, and changed nothing
};

struct Answer {
  Bytes reply;  // empty is silence
  std::vector<Complaint> complaints;
  std::vector<AcceptedWrite> writes;
  int wait_bits = 0;  // the reply must not begin sooner, in bit times of a serial line

  void complain(FindingKind kind, std::string message) {
    complaints.push_back({kind, std::move(message)});
  }
  void complain_of_noise(FindingKind kind, std::string message) {
    complaints.push_back({kind, std::move(message), true});
  }
};

struct Write {
  int zone;
  const core::Parameter& parameter;
  int raw;
  bool came_as_word = true;  // so its bytes may have been swapped
  core::Keep keep = core::Keep::in_eeprom;
};

// Writes for a client, and notes the outcome in `answer`.
core::WriteResult write(core::Controller& device, const Write& write, Answer& answer);

// The Feller models do not tell when their EEPROM fails.
inline bool is_accepted(core::WriteResult result) {
  return result == core::WriteResult::ok || result == core::WriteResult::not_stored;
}

// "SET of zone 3" or "ENA".
std::string name_of(const core::Parameter& parameter, int zone);

// Why a write of `raw` got this result.
std::string explain(const core::Controller& device, int zone, const core::Parameter& parameter,
                    int raw, core::WriteResult result);

}  // namespace zonetwin::bus
