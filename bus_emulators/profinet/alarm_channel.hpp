// The acknowledged frames of a relation, in two priorities. They also carry its abort.
// The devices' manuals name no alarms, so the station raises none, and declines a controller's.
#pragma once

#include "bus_emulators/profinet/connect_request.hpp"
#include "bus_emulators/profinet/ethernet.hpp"
#include "bus_emulators/profinet/station_state.hpp"

namespace zonetwin::bus::profinet {

enum AlarmFrameId { high_alarm_id = 0xFC01, low_alarm_id = 0xFE01 };

inline constexpr int own_alarm_reference = 1;
inline constexpr int longest_alarm = 200;

class AlarmChannel {
 public:
  AlarmChannel(const ConnectRequest& request, const Mac& own)
      : cr_(request.alarms), own_(own), controller_(request.mac) {}

  // Gives the controller's reason, if the frame aborts the relation.
  std::optional<Status> receive(const EthernetFrame& frame, Time now, Outbox& out);
  // False if a frame has been repeated in vain.
  bool poll(Time now, Outbox& out);
  Time deadline() const { return std::min(lanes_[0].repeat_at, lanes_[1].repeat_at); }

  Bytes abort_frame(AbortCause cause) const;

 private:
  static constexpr int none_yet = 0xFFFE;

  struct Lane {
    int received = none_yet;
    int delivered = none_yet;
    Bytes unacknowledged;
    int repeats = 0;
    Time repeat_at = never;
  };

  Bytes frame_for(int lane, int type, ByteView data) const;

  AlarmCr cr_;
  Mac own_;
  Mac controller_;
  std::array<Lane, 2> lanes_;  // high and low
};

}  // namespace zonetwin::bus::profinet
