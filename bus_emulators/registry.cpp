#include "bus_emulators/registry.hpp"

#include <algorithm>
#include <stdexcept>

#include "bus_emulators/cyclic/bus.hpp"
#include "bus_emulators/elotech/bus.hpp"
#include "bus_emulators/fe3/bus.hpp"
#include "bus_emulators/modbus/bus.hpp"
#include "bus_emulators/profibus/bus.hpp"
#include "bus_emulators/profinet/bus.hpp"

namespace zonetwin::bus {

std::span<const Protocol* const> protocols() {
  static constexpr std::array all{&fe3::protocol,     &modbus::tcp,       &modbus::rtu,
                                  &cyclic::protocol,  &elotech::protocol, &profinet::protocol,
                                  &profibus::protocol};
  return all;
}

std::vector<const Bus*> buses_of(const core::Profile& model) {
  const std::span<const Protocol* const> all = protocols();
  std::vector<const Bus*> buses;
  for (const std::string_view name : model.buses) {
    const auto found = std::find_if(all.begin(), all.end(), [&](const Protocol* protocol) {
      return protocol->bus != nullptr && protocol->bus->name == name;
    });
    if (found == all.end()) throw std::logic_error("no protocol has the bus " + std::string(name));
    buses.push_back((*found)->bus);
  }
  return buses;
}

}  // namespace zonetwin::bus
