// Where the zones' alarms leave a device: its collective contacts, and the function outputs.
#pragma once

#include <bitset>

#include "controller_core/zone/zones.hpp"

namespace zonetwin::core {

class Controller;

class AlarmOutputs {
 public:
  struct Change {
    Alarms raised;
    Alarms cleared;
  };

  // Whether contacts stay open until they are acknowledged.
  void set_latching(bool latching, const Zones& zones);
  // After a zone's configuration has changed.
  void configure(int index, const Zone& zone);
  // The zone has started anew, or dropped out.
  void forget(int index);
  // Takes in a zone's alarms, and gives how they differ from those that it had.
  Change note(int index, const Zone& zone);
  void acknowledge();

  bool closed(Contact contact, const Controller& device) const;
  // Switches on the function outputs that no alarm has dropped.
  void drive(Outputs& outputs) const;

 private:
  struct Seen {
    Alarms alarms = 0;
    Alarms for_contacts = 0;
    int function_terminal = no_terminal;
  };

  bool latching_ = false;
  Alarms raised_ = 0;  // since the last acknowledgement
  std::bitset<max_zones> has_function_output_, function_dropped_;
  std::array<Seen, max_zones> seen_{};
};

}  // namespace zonetwin::core
