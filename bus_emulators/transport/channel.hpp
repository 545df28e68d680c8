// Takes requests to a Responder and its replies back, in order and after the delays that it asks
// for.
#pragma once

#include <map>

#include "bus_emulators/transport/asio.hpp"
#include "bus_emulators/transport/transport.hpp"

namespace zonetwin::bus {

class Channel : public std::enable_shared_from_this<Channel> {
 public:
  using Peer = asio::ip::udp::endpoint;  // only datagrams have one

  Channel(asio::io_context& loop, const TransportSpec& spec, Responder& responder);
  virtual ~Channel() = default;

 protected:
  void take_stream(ByteView bytes);
  void take_datagram(ByteView bytes, const Peer& peer);
  // Forgets what an earlier client left behind.
  void reset();

  virtual void send(ByteView bytes, const Peer& peer) = 0;
  virtual void hang_up() {}

 private:
  struct Job {
    enum class Kind { respond, send, hang_up } kind;
    Bytes bytes;
    Peer peer;
  };

  void submit(ByteView piece, const Peer& peer);
  void respond(ByteView piece, const Peer& peer);
  // Queues a job behind the last of its direction, which `last` tells the time of.
  void queue(Clock::time_point& last, Clock::duration delay, Job job);
  void arm();
  void run_due();

  Responder& responder_;
  Framer framer_;
  Clock::duration byte_time_{};
  asio::steady_timer timer_;
  std::multimap<Clock::time_point, Job> jobs_;
  Clock::time_point last_request_;
  Clock::time_point last_reply_;
};

}  // namespace zonetwin::bus
