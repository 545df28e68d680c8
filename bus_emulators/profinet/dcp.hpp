// DCP, by which controllers and tools find a station and give it its name and address.
#pragma once

#include "bus_emulators/profinet/ethernet.hpp"
#include "bus_emulators/profinet/station_state.hpp"

namespace zonetwin::bus::profinet {

enum DcpFrameId { get_set_id = 0xFEFD, identify_id = 0xFEFE, identify_reply_id = 0xFEFF };

// The name that an Identify request asks for, if the frame is one and does.
std::optional<std::string_view> name_asked_for(const EthernetFrame& frame);

class Dcp {
 public:
  enum class Effect : std::uint8_t { none, ends_relations };

  // While a controller `is_connected`, the address cannot change.
  Effect receive(StationState& station, const EthernetFrame& frame, bool is_connected, Time now,
                 Outbox& out);
  void poll(Time now, Outbox& out);
  Time deadline() const;

 private:
  struct Delayed {
    Time due;
    Bytes frame;
  };

  std::vector<Delayed> delayed_;
};

}  // namespace zonetwin::bus::profinet
