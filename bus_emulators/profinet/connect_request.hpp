// What a controller asks for in Connect: an application relation (AR), with a communication
// relation (CR) for each direction of cyclic data and one for alarms.
#pragma once

#include <variant>

#include "bus_emulators/fieldbus.hpp"
#include "bus_emulators/profinet/addresses.hpp"
#include "bus_emulators/profinet/catalogue.hpp"
#include "bus_emulators/profinet/codec.hpp"
#include "bus_emulators/profinet/status.hpp"

namespace zonetwin::bus::profinet {

inline constexpr std::size_t most_submodules = 512;

// Where a frame has something of a submodule. It lies within the frame.
struct FrameItem {
  int submodule;  // a place among the expected ones
  int offset;
};

struct IoCr {
  int type = 0;
  int reference = 0;
  int data_length = 0;
  int frame_id = 0;
  int clocks = 0;  // of 31.25 µs in a period
  int hold_factor = 0;
  int tag = 0;
  std::vector<FrameItem> data;  // each is followed by its provider's status
  std::vector<FrameItem> consumer_states;

  Time period() const { return clocks * Time(31'250); }
  Time watchdog() const { return hold_factor * period(); }
};

struct AlarmCr {
  Time timeout{};
  int retries = 0;
  int reference = 0;
  std::array<int, 2> tags{};  // for high and low priority
};

struct ConnectRequest {
  int type = 0;
  Uuid id{};
  int session_key = 0;
  Mac mac{};
  Uuid object{};
  bool is_advanced = false;
  bool is_for_records = false;  // it has no CRs and no submodules
  Time timeout{};
  std::string name;
  IoCr input;
  IoCr output;  // it has the frame id that the device chose, if it was left to it
  bool output_came_first = false;
  AlarmCr alarms;
  std::vector<Submodule> expected;  // by slot and subslot
};

struct Refusal {
  Status status;
  std::string cause;
};

std::variant<ConnectRequest, Refusal> read_connect(ByteView blocks);

}  // namespace zonetwin::bus::profinet
