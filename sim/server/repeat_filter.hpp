// On a fieldbus, the same images are exchanged hundreds of times a second. This tells which of
// those exchanges hold nothing new, so that logs and recordings can leave them out.
#pragma once

#include <map>

#include "sim/twin/twin.hpp"

namespace zonetwin::sim {

// Every request on a bus without a master is an event.
bus::Topic topic_of(const Twin& twin, int endpoint, bus::ByteView request);

class RepeatFilter {
 public:
  // True if the request has long been the same, and the reply is that of two exchanges ago. A bit
  // may toggle, so only an even number of such exchanges leaves the device as it was.
  bool is_repeat(const Twin& twin, int endpoint, bus::ByteView request, const bus::Delivery& reply);
  // The devices' side may have started anew.
  void forget(int endpoint) { histories_.erase(endpoint); }
  void forget() { histories_.clear(); }

 private:
  struct History {
    bus::Bytes content;
    int alike = 0;
    std::array<bus::Bytes, 2> requests;  // the older first
    std::array<std::vector<bus::Bytes>, 2> replies;
  };

  std::map<int, std::map<int, History>> histories_;    // by endpoint and party
  std::map<std::pair<int, int>, bool> idle_answered_;  // likewise
};

}  // namespace zonetwin::sim
