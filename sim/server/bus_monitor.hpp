// The traffic on the buses, kept for the page and written to the log.
#pragma once

#include "bus_emulators/plain_words.hpp"
#include "sim/scenario/steps/bench.hpp"
#include "sim/server/repeat_filter.hpp"
#include "sim/twin/twin.hpp"

namespace zonetwin::sim {

// One exchange on a bus: the bytes that the client sent, and those that it got.
struct Frame {
  // Far more than any valid telegram has.
  static constexpr std::size_t most_bytes = 2048;

  std::int64_t number = 0;  // counts the exchanges of all endpoints, from 1
  Ticks tick = 0;
  int endpoint = 0;
  bus::Bytes request;
  bus::Bytes reply;  // all its parts
  int parts = 0;
  int delay_ms = 0;
  bool hung_up = false;
  std::optional<bus::Decoded> own_words;  // of a fieldbus's telegram, which is no image

  // Takes the bytes and what the line did to them. It reuses this frame's memory.
  void fill(bus::ByteView sent, const bus::Delivery& delivery);
  // The reply's text is never empty: it also tells of silence and of the line's faults.
  bus::Decoded in_words(const Twin& twin) const;
};

// Keeps the latest exchanges as bytes. Each endpoint has a ring of its own, so that a fast cyclic
// master does not push the others' telegrams out.
class BusMonitor : public Observer {
 public:
  static constexpr std::size_t ring_length = 256;

  explicit BusMonitor(const Rail& rail)
      : rings_(2 * rail.endpoints.size()), statuses_(rail.endpoints.size()) {}

  void on_exchange(const Twin& twin, int endpoint, bus::ByteView request,
                   const bus::Delivery& reply) override;

  void on_telegram(const Twin& twin, int endpoint, const bus::Telegram& telegram) override;
  void on_status(const Twin& /*twin*/, int endpoint, const bus::StationStatus& status) override {
    statuses_[endpoint] = status;
  }

  const bus::StationStatus& status(int endpoint) const { return statuses_[endpoint]; }
  std::int64_t last_number() const { return last_number_; }
  // The newest `ring_length` with a number above `after`, oldest first. The next exchange ends
  // their life.
  std::vector<const Frame*> frames(std::int64_t after, std::optional<int> endpoint) const;

 private:
  struct Ring {
    std::vector<Frame> frames;
    std::size_t next = 0;
  };

  Frame& add(const Twin& twin, int endpoint, Ring& ring);

  std::vector<Ring> rings_;  // for each endpoint, its exchanges and its other telegrams
  std::vector<bus::StationStatus> statuses_;
  RepeatFilter repeats_;
  std::int64_t last_number_ = 0;
};

// `serve --log-frames`: logs each request and each reply, in words and as bytes.
class FrameLog : public Observer {
 public:
  void on_exchange(const Twin& twin, int endpoint, bus::ByteView request,
                   const bus::Delivery& reply) override;
  void on_telegram(const Twin& twin, int endpoint, const bus::Telegram& telegram) override;

 private:
  RepeatFilter repeats_;
};

}  // namespace zonetwin::sim
