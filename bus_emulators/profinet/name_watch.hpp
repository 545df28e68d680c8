// Notices a PLC that keeps asking for a name which none of ours has. Another device's answer
// cannot be seen from here, but a PLC that has got one stops asking.
#pragma once

#include <map>

#include "bus_emulators/fieldbus.hpp"

namespace zonetwin::bus::profinet {

class NameWatch {
 public:
  enum class Verdict : std::uint8_t { too_early, newly_in_vain, in_vain };

  // For a name that no station has.
  Verdict note(std::string_view name, Time now);

 private:
  struct Asked {
    int count = 0;
    Time last{};
  };

  std::map<std::string, Asked> asked_;
};

// In slips of one character. None if the names are not alike.
std::optional<int> name_distance(std::string_view asked, std::string_view own);

}  // namespace zonetwin::bus::profinet
