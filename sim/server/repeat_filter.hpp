// On a fieldbus, the same images are exchanged hundreds of times a second. This tells which of
// those exchanges hold nothing new, so that logs and recordings can leave them out.
#pragma once

#include <map>

#include "sim/twin/twin.hpp"

namespace zonetwin::sim {

class RepeatFilter {
 public:
  // True if the request has long been the same, and the reply is that of two exchanges ago. A bit
  // may toggle, so only an even number of such exchanges leaves the device as it was.
  bool is_repeat(const Twin& twin, int endpoint, bus::ByteView request, const bus::Delivery& reply);
  // The device's side may have started anew.
  void forget(int endpoint) { histories_.erase(endpoint); }
  void forget() { histories_.clear(); }

 private:
  struct History {
    bus::Bytes request;
    int alike = 0;
    std::array<std::vector<bus::Bytes>, 2> replies;  // the older first
  };

  std::map<int, History> histories_;
};

}  // namespace zonetwin::sim
