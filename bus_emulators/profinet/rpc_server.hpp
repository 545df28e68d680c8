// The called side of connectionless RPC: it joins fragments, runs each call once, and repeats the
// answer as often as it is asked for. It remembers a fixed number of callers, and any new one may
// displace the one that has been silent longest, so none can use it up.
#pragma once

#include <functional>
#include <map>

#include "bus_emulators/profinet/ip_host.hpp"
#include "bus_emulators/profinet/rpc_packet.hpp"

namespace zonetwin::bus::profinet {

inline constexpr std::size_t most_activities = 16;
inline constexpr int most_fragments = 48;

struct RpcAnswer {
  Bytes body;
  Decoded words;
  RpcType type = RpcType::response;
};

// For an interface that there is not, or else an operation.
RpcAnswer rejection(const RpcHeader& call, bool knows_interface);

class RpcServer {
 public:
  using Service = std::function<RpcAnswer(const RpcPacket& call)>;

  explicit RpcServer(std::uint32_t boot_time) : boot_time_(boot_time) {}

  void receive(const StationState& station, const Peer& peer, const RpcPacket& packet, Time now,
               const Service& service, Outbox& out);
  void poll(const StationState& station, Time now, Outbox& out);
  Time deadline() const;

 private:
  // The latest call of an activity.
  struct Call {
    RpcHeader header;
    Peer peer;
    Time heard{};
    std::map<int, Bytes> fragments;
    std::optional<int> fragment_total;
    Bytes request;
    std::optional<RpcAnswer> answer;
    int acknowledged = 0;  // fragments of the answer
    int sent = 0;
    int serial = 0;
    Time go_on_at = never;
  };

  Call& begin(const RpcHeader& header);
  bool gather(const StationState& station, Call& call, const RpcPacket& packet, Outbox& out) const;
  void send_answer(const StationState& station, Call& call, int number, Time now,
                   Outbox& out) const;
  RpcHeader reply_header(RpcHeader call, RpcType type) const;

  std::uint32_t boot_time_;
  std::map<Uuid, Call> calls_;
};

}  // namespace zonetwin::bus::profinet
