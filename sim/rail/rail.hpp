// A rail file, read and checked: everything that a twin is built from.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "bus_emulators/profinet/station_state.hpp"
#include "bus_emulators/station.hpp"
#include "bus_emulators/transport/transport.hpp"
#include "sim/io/document.hpp"
#include "sim/rail/device/device.hpp"
#include "thermal_model/plant_spec.hpp"

namespace zonetwin::sim {

// The roots of value paths that are no devices, so that no device may have these names.
inline constexpr std::array<std::string_view, 6> reserved_names{"load",   "mains",    "ambient_c",
                                                                "time_s", "endpoint", "findings"};

// A place in a device's Inputs or Outputs.
struct Terminal {
  int device = 0;
  int index = core::no_terminal;

  auto operator<=>(const Terminal&) const = default;
};

struct LoadWiring {
  std::vector<Terminal> inputs;   // that its sensor feeds
  std::vector<Terminal> outputs;  // the first drives its SSR; the others, switches in series
  Terminal cooling;
  std::vector<Terminal> transformers;  // that its heater's wire runs through
  int windings = 1;
};

struct Endpoint {
  std::string name;
  std::optional<bus::StationSpec> station;  // none for HTTP
  bus::TransportSpec transport;
  bool keeps_connections = false;  // when its devices lose power
  std::optional<bus::profinet::Setup> profinet;

  // A master connects, and then exchanges images by the wall clock.
  bool has_master() const { return profinet || slave_count() > 0; }
  // Of PROFIBUS. A slave's number is its place among the station's devices.
  int slave_count() const { return station ? static_cast<int>(station->catalogues.size()) : 0; }
};

struct Rail {
  std::vector<Device> devices;
  thermal::PlantSpec plant;
  std::vector<LoadWiring> wiring;
  std::vector<Endpoint> endpoints;
  std::vector<std::string> warnings;  // doubtful, but not wrong
  // As it was written, but with absolute file names, to go into scenarios that we write.
  std::shared_ptr<const Json> source;
};

// These throw InputError.
Rail read_rail(const Node& root);
Rail read_rail_file(const std::filesystem::path& file);

// The rail that a change to its source gives. It keeps the warnings, which name the user's file.
Rail changed_rail(const Rail& rail, const std::function<void(Json&)>& change);

// Its source on one line, for a file in `folder`. File names are relative, so that the files can be
// moved or committed together.
std::string rail_text(const Rail& rail, const std::filesystem::path& folder);

}  // namespace zonetwin::sim
