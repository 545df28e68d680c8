// Twins and well-formed requests, for the properties and the fuzzers.
#pragma once

#include <optional>
#include <random>
#include <string>

#include "sim/twin/values/value.hpp"

namespace zonetwin::test {

// Those that the tests have a client for.
enum class Protocol : std::uint8_t { fe3, modbus_tcp, modbus_rtu, cyclic, elotech };

// It reaches the first device. `module` is an Elotech module's place among its names.
bus::StationSpec station_of(Protocol protocol, int delay_cycles = 0, int module = 2);

// The starter rail of a model, with its usual zones.
sim::Rail starter_rail(const core::Profile& model);
// A twin of that rail whose only endpoint is this station, on a stream.
sim::Twin twin_with(const core::Profile& model, const bus::StationSpec& station);
bool speaks(const core::Profile& model, Protocol protocol);

// Writes a value within its limits to any row of any zone, and gives that row.
const core::Parameter& write_at_random(core::Controller& device, std::mt19937& random);

// What the twin's first endpoint answers to one piece.
bus::Bytes ask(sim::Twin& twin, bus::ByteView piece);

// The first value that is infinite or NaN, as "path = value".
std::optional<std::string> first_non_finite(const sim::Twin& twin,
                                            std::span<const sim::Value> values);

// Frames FE3 data or a Modbus PDU for the device with the address 1. An image stays as it is.
bus::Bytes framed(Protocol protocol, bus::ByteView content);

// A read of a row, or with `raw` a write. For Elotech it is the configuration channel alone.
// Nothing if the bus does not carry the row or cannot spell the value.
std::optional<bus::Bytes> request(Protocol protocol, const core::Profile& model,
                                  const core::Parameter& row, int zone,
                                  std::optional<int> raw = {});

// Where the cyclic image carries a row.
struct CyclicPlace {
  int group;
  int identifier;
  int word;
};
std::optional<CyclicPlace> cyclic_place(const core::Profile& model, const core::Parameter& row,
                                        int zone);

}  // namespace zonetwin::test
