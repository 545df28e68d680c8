// Takes requests to a Responder and its replies back, in order and after the delays that it asks
// for.
#pragma once

#include <map>

#include "bus_emulators/line/echo_filter.hpp"
#include "bus_emulators/transport/asio.hpp"
#include "bus_emulators/transport/transport.hpp"

namespace zonetwin::bus {

class Channel : public std::enable_shared_from_this<Channel> {
 public:
  // Only datagrams have one.
  struct Peer {
    asio::ip::udp::endpoint remote;
    asio::ip::address asked;
  };

  Channel(asio::io_context& loop, const TransportSpec& spec, Responder& responder);
  virtual ~Channel() = default;

  // See Transport::finish.
  void finish();

 protected:
  void take_stream(ByteView bytes);
  void take_datagram(ByteView bytes, const Peer& peer);
  // Shows the responder what the client has left unfinished.
  void end_stream();
  // Forgets what an earlier client left behind. Its requests still run, but get no reply.
  void reset();

  virtual void send(ByteView bytes, const Peer& peer) = 0;
  virtual void hang_up() {}

 private:
  struct Job {
    // The last two send bytes that a client might send too, and that none would.
    enum class Kind { respond, respond_to_nobody, hang_up, send_repeat, send } kind;
    Bytes bytes;
    Peer peer;
  };

  void submit(ByteView piece, const Peer& peer);
  void respond(ByteView piece, const Peer& peer);
  void transmit(ByteView bytes, const Peer& peer, bool is_telling);
  void frame(ByteView bytes);
  void watch_rest();
  void take_pause();
  // Queues a job behind the last of its direction, which `last` tells the time of.
  void queue(Clock::time_point& last, Clock::duration delay, Job job);
  void arm();
  void run_due();

  Responder& responder_;
  Framer framer_;
  std::optional<EchoFilter> echo_;
  asio::steady_timer rest_timer_;
  bool watches_rest_ = false;
  Clock::time_point rest_since_;
  Clock::duration byte_time_{};
  Clock::duration bit_time_{};
  asio::steady_timer timer_;
  std::multimap<Clock::time_point, Job> jobs_;
  Clock::time_point last_request_;
  Clock::time_point last_reply_;
};

}  // namespace zonetwin::bus
