// The line between a client and an endpoint's devices, and what its faults do to the bytes on it.
#pragma once

#include <array>
#include <functional>

#include "bus_emulators/fieldbus.hpp"
#include "bus_emulators/line/medium.hpp"
#include "bus_emulators/profibus/data_exchange.hpp"
#include "bus_emulators/transport/responder.hpp"
#include "thermal_model/random.hpp"

namespace zonetwin::sim {

enum class LinkFault : std::uint8_t {
  drop,
  delay,
  corrupt,
  truncate,
  split,
  duplicate,
  disconnect,
  freeze,
  exception,
  refuse,
  cable_pulled
};
enum class Direction : std::uint8_t { request, reply, both };

struct Disturbance {
  double probability = 0;
  Direction direction = Direction::reply;
  int amount = 0;  // the ms of a delay or of the gap in a split, or the code of an exception
  int jitter_ms = 0;
};

using LinkFaults = std::array<Disturbance, 11>;  // by LinkFault

class Link {
 public:
  // What a request is, which decides what `freeze` does to it.
  enum class Cargo : std::uint8_t { telegrams, images, framed_images };

  struct Arrival {
    bus::ByteView bytes;
    bool is_intact;
    int exception;               // the code to refuse it with, or 0
    bus::profibus::Stall stall;  // of framed images
  };
  using Device = std::function<bus::Bytes(const Arrival&)>;

  Link(bus::Medium medium, Cargo cargo, std::uint64_t seed, std::uint64_t stream)
      : medium_(medium), cargo_(cargo), fate_(seed, 2 * stream), timing_(seed, 2 * stream + 1) {}

  void set_faults(const LinkFaults& faults) { faults_ = faults; }
  const LinkFaults& faults() const { return faults_; }
  bool has(LinkFault fault) const { return faults_[static_cast<int>(fault)].probability > 0; }
  // Whether requests draw random numbers.
  bool draws() const;
  bool refuses() const { return has(LinkFault::refuse) || has(LinkFault::cable_pulled); }
  int delay_ms(Direction way);
  // Takes a request to the device, as often and as damaged as it arrives, and the replies back.
  bus::Delivery carry(bus::ByteView request, const Device& device);
  // On Ethernet, faults strike the frames and not the images in them. This gives the delay of each
  // copy of a frame that arrives.
  std::vector<bus::Time> pass_frame(Direction way);

 private:
  bool strikes(LinkFault fault, Direction way);
  bus::Bytes ask(bus::ByteView arrived, bool is_intact, const Device& device);
  std::vector<bus::Bytes> disturb(bus::Bytes bytes, Direction way);

  bus::Medium medium_;
  Cargo cargo_;
  LinkFaults faults_{};
  // Delays draw from a stream of their own. A replay skips them, and must still meet the same
  // faults.
  thermal::Random fate_;
  thermal::Random timing_;
  bus::Bytes last_image_;
};

}  // namespace zonetwin::sim
