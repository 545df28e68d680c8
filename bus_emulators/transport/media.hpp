// One opener for each medium, behind open_transport.
#pragma once

#include "bus_emulators/transport/transport.hpp"

namespace zonetwin::bus {

using Opener = std::unique_ptr<Transport>(boost::asio::io_context&, const TransportSpec&,
                                          Responder&);

Opener open_udp;
Opener open_tcp;
Opener open_pty;
Opener open_serial;

// A transport that is one channel. `Medium` opens in its constructor and serves from `start` on.
template <class Medium>
class SingleChannel : public Transport {
 public:
  SingleChannel(boost::asio::io_context& loop, const TransportSpec& spec, Responder& responder)
      : Transport(spec), channel_(std::make_shared<Medium>(loop, where_, responder)) {
    channel_->start();
  }

  void finish() override { channel_->finish(); }

 private:
  std::shared_ptr<Medium> channel_;
};

}  // namespace zonetwin::bus
