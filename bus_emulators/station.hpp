// The devices' side of one endpoint: a protocol, its options and its state. It does no I/O.
// `controllers` are always the rail's, among which the spec names those that it reaches.
#pragma once

#include "bus_emulators/protocol.hpp"

namespace zonetwin::bus {

class Station {
 public:
  explicit Station(StationSpec spec)
      : spec_(std::move(spec)), session_(spec_.protocol->start(spec_)) {}

  const StationSpec& spec() const { return spec_; }
  Framing framing(std::span<const core::Controller> controllers) const;
  // Takes one piece from a Framer, or any other bytes.
  Answer answer(std::span<core::Controller> controllers, ByteView piece);
  void restart() { session_ = spec_.protocol->start(spec_); }
  // The session, if it is of this type.
  template <class Kind>
  Kind* session_as() {
    return session_.target<Kind>();
  }
  template <class Kind>
  const Kind* session_as() const {
    return session_.target<Kind>();
  }

 private:
  StationSpec spec_;
  Session session_;
  int power_ons_ = 0;  // of the first device, when the session started
};

// What a device replies to one request on a station of its own, which has these options.
Bytes ask_once(const Protocol& protocol, core::Controller& device, ByteView request,
               std::map<std::string_view, int> options = {});

// Puts a request and its reply into words.
Decoded decode(const StationSpec& station, std::span<const core::Controller> controllers,
               ByteView request, ByteView reply);

}  // namespace zonetwin::bus
