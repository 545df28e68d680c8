// The stations on one interface, each behind a cable of its own. Like them it does no I/O and has
// no clock. Stations are named by their place among the setups, and begin without power.
#pragma once

#include "bus_emulators/profinet/io_device.hpp"
#include "bus_emulators/profinet/name_watch.hpp"

namespace zonetwin::bus::profinet {

// What has happened at a station since it was last asked. Each list is bounded.
struct News {
  int connection = 0;         // 0 outside data exchange, and another number for each connection
  std::vector<Bytes> images;  // of this connection; while they wait, repeats are left out
  std::vector<Telegram> telegrams;
  std::vector<Complaint> complaints;
  std::optional<StationStatus> status;  // if it has changed
  std::optional<Settings> to_keep;      // likewise
  std::vector<Bytes> confirmations;     // to be given to `send` once those are kept
};

class Network {
 public:
  // The delay of each copy of a frame that gets through a station's cable.
  using Cable = std::function<std::vector<Time>(int station, bool to_station)>;

  Network(std::vector<Setup> setups, Cable cable);

  void receive(ByteView frame, Time now);
  void poll(Time now);
  Time deadline() const;
  // Those that are to go out now.
  std::vector<Bytes> take_frames() { return std::exchange(leaving_, {}); }

  bool has_news() const { return has_news_; }
  // For each station.
  std::vector<News> take_news();

  void set_power(int station, bool on, Time now);
  // It is ignored if that connection has ended.
  void set_input(int station, int connection, ByteView image);
  void send(int station, const std::vector<Bytes>& frames, Time now);
  void shut_down(Time now);

 private:
  struct Node {
    Setup setup;
    std::optional<IoDevice> device;
    Time deadline = never;
    int device_connection = 0;
    int connections = 0;
    StationStatus status;
    News news;
  };
  struct Travelling {
    int station;
    bool to_station;
    Bytes frame;
  };

  // False if the cable loses it.
  bool pass(int station, bool to_station, ByteView frame, Time now);
  void arrive(int station, bool to_station, ByteView frame, Time now);
  void settle(int station, Outbox out, Time now);
  void watch_name(std::string_view name, const std::vector<int>& hearers, Time now);

  std::vector<Node> nodes_;
  Cable cable_;
  std::multimap<Time, Travelling> travelling_;
  std::vector<Bytes> leaving_;
  NameWatch names_;
  bool has_news_ = false;
};

}  // namespace zonetwin::bus::profinet
