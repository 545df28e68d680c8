// What the protocols of one station share.
#pragma once

#include <memory>

#include "bus_emulators/answer.hpp"
#include "bus_emulators/fieldbus.hpp"
#include "bus_emulators/profinet/addresses.hpp"
#include "bus_emulators/profinet/catalogue.hpp"

namespace zonetwin::bus::profinet {

// The texts of the records I&M1 to I&M3 have these lengths.
inline constexpr std::array<std::size_t, 3> label_sizes{54, 16, 54};

// What controllers and tools can set.
struct Settings {
  std::string name;
  IpSuite ip;
  std::array<Bytes, 3> labels;  // an empty one is all blanks

  bool operator==(const Settings&) const = default;
};

struct Setup {
  std::shared_ptr<const Catalogue> catalogue;
  Mac mac{};
  Settings settings;  // those that outlast a restart
};

// The other end of the cable, as LLDP tells it.
struct Neighbour {
  std::string port;
  std::string chassis;
  Mac mac{};
  Time until{};
};

struct StationState {
  explicit StationState(Setup given)
      : setup(std::move(given)),
        settings(setup.settings),
        layout(catalogue().access_points.front().usual_layout()) {}

  const Catalogue& catalogue() const { return *setup.catalogue; }

  Setup setup;
  Settings settings;              // those in use
  std::vector<Submodule> layout;  // the usual one, or what a controller has plugged
  std::optional<Neighbour> neighbour;
  bool port_id_has_name = false;  // "port-001.oven" rather than "port-001"
  std::optional<Time> signal_until;
};

// What a station has to send and to tell.
struct Outbox {
  std::vector<Bytes> frames;
  std::vector<Telegram> telegrams;
  std::vector<Complaint> complaints;
  std::vector<Bytes> images;  // the controller's outputs

  void tell(ByteView request, ByteView reply, Decoded words) {
    telegrams.push_back(
        {{request.begin(), request.end()}, {reply.begin(), reply.end()}, std::move(words)});
  }
};

}  // namespace zonetwin::bus::profinet
