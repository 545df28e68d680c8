// The errors that belong to no zone, with the FP1600's codes.
#pragma once

#include <bitset>

#include "controller_core/device/event_log.hpp"
#include "controller_core/zone/configure_zone.hpp"

namespace zonetwin::core {

class SystemErrors {
 public:
  // Forgets all errors, and leaves the message that the device has started.
  void restart();
  // Looks for causes, and logs the new ones.
  void update(const ConfigSources& sources, EventLog& log, std::int64_t tick);
  // An error whose cause is still there stays.
  void acknowledge() { pending_ = causes_; }

  // The code that the next query gives, or 0. Queries go round all pending errors.
  int peek() const;
  int query();
  int count() const { return static_cast<int>(pending_.count()); }
  // Whether anything is pending but the start message, which is no error.
  bool any_fault() const { return (pending_ >> 2).any(); }

 private:
  // Sixteen places for each hundred of codes.
  using Set = std::bitset<std::size_t{8} * 16>;

  static Set find_causes(const ConfigSources& sources);
  std::size_t next_place() const;

  Set causes_;
  Set pending_;
  std::size_t last_place_ = 0;
};

}  // namespace zonetwin::core
