#include "sim/rail/random_readings.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "controller_core/model/readings.hpp"
#include "thermal_model/random.hpp"

namespace zonetwin::sim {

Rail draw_readings(const Rail& rail, std::uint64_t seed, std::vector<std::string>& draws) {
  return changed_rail(rail, [&](Json& source) {
    for (std::size_t device = 0; device < rail.devices.size(); ++device) {
      Json& chosen = source["devices"][device]["readings"];
      for (const core::Reading& reading :
           core::readings_of(rail.devices[device].controller.profile())) {
        std::uint64_t stream = device;
        for (const unsigned char letter : reading.name) stream = stream * 131 + letter;
        const std::string name(reading.name);
        if (!chosen.contains(name)) chosen[name] = thermal::Random(seed, stream).chance(0.5);
      }
      draws.push_back(fmt::format(R"(seed {} gives {} "readings": {})", seed,
                                  rail.devices[device].name, to_text(chosen)));
    }
  });
}

}  // namespace zonetwin::sim
