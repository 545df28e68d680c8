// Serves the PROFINET endpoints of one interface. The frames have a thread of their own, so that
// nothing that the twin does can hold them up; it never touches the twin. Images and news cross
// over in the event loop, as the requests of any other bus do.
#pragma once

#include <mutex>
#include <thread>

#include "bus_emulators/profinet/network.hpp"
#include "bus_emulators/transport/packet_socket.hpp"
#include "sim/scenario/steps/bench.hpp"

namespace boost::asio {
class io_context;
}

namespace zonetwin::sim {

// The loop must not run again once this is destroyed.
class ProfinetLink : public Observer {
 public:
  // Throws TransportError. It watches the bench from now on.
  ProfinetLink(boost::asio::io_context& loop, Bench& bench, std::vector<int> endpoints);
  ~ProfinetLink() override;

  void on_tick(const Twin& twin) override { follow(twin); }
  void on_action(const Twin& twin, const Step& /*step*/) override { follow(twin); }
  void on_state_restored(const Twin& twin, bool from_start) override;

 private:
  void run_bus();
  void ask_for_delivery();
  void deliver();
  void deliver(int station, const bus::profinet::News& news);
  void follow(const Twin& twin);

  boost::asio::io_context& loop_;
  Bench& bench_;
  const std::vector<int> endpoints_;  // by station
  std::vector<int> outages_;
  std::vector<int> connections_;
  int line_changes_ = -1;
  std::unique_ptr<bus::PacketSocket> socket_;

  std::mutex mutex_;  // for the four below
  std::vector<Link> cables_;
  bus::profinet::Network network_;
  bool delivery_is_due_ = false;
  bool stopping_ = false;

  std::thread thread_;
};

}  // namespace zonetwin::sim
