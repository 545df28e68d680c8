#include "bus_emulators/station.hpp"

#include <algorithm>
#include <random>

#include "bus_emulators/fe3/frame.hpp"
#include "bus_emulators/modbus/frame.hpp"
#include "sim/rail/device/models.hpp"
#include "sim/rail/starter.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/rigs.hpp"

using namespace zonetwin;
using bus::Bytes;
using test::Protocol;

namespace {

// Any content in a valid frame, since noise alone would never get past the checksum.
Bytes any_frame(Protocol protocol, std::size_t size, std::mt19937& random) {
  constexpr std::string_view letters = "?=-KALPI0011\x1b\xff";
  Bytes bytes(size);
  for (std::uint8_t& byte : bytes) {
    byte = protocol == Protocol::fe3 ? letters[random() % letters.size()]
                                     : random() % (random() % 2 == 0 ? 8 : 256);
  }
  if (protocol == Protocol::fe3) return bus::fe3::seal("G01" + std::string(bus::as_text(bytes)));
  if (protocol == Protocol::modbus_rtu) bus::modbus::append_crc(bytes);
  if (protocol == Protocol::modbus_tcp)
    bytes.insert(bytes.begin(), {0, 1, 0, 0, 0, static_cast<std::uint8_t>(size)});
  return bytes;
}

bool is_printable(const std::string& text) {
  return !text.empty() &&
         std::ranges::all_of(text, [](char letter) { return letter >= ' ' && letter <= '~'; });
}

}  // namespace

TEST_CASE("any bytes decode to a line that is safe to print") {
  const Protocol protocol = GENERATE(Protocol::fe3, Protocol::modbus_tcp, Protocol::modbus_rtu,
                                     Protocol::cyclic, Protocol::elotech);
  const core::Profile& model = sim::find_model(protocol == Protocol::elotech ? "r2000" : "fp1600");
  const sim::Document file(sim::starter_text(model, 4), "starter");
  const sim::Rail rail = sim::read_rail(file.root());
  const std::span devices(&rail.devices.front().controller, 1);
  std::mt19937 random(1);
  for (int i = 0; i < 3000; ++i) {
    const Bytes request = any_frame(protocol, random() % 28, random);
    const Bytes reply = any_frame(protocol, 1 + random() % 28, random);
    const bus::Decoded words = bus::decode(test::station_of(protocol), devices, request, reply);
    CAPTURE(request, reply);
    REQUIRE(is_printable(words.request));
    REQUIRE(is_printable(words.reply));
  }
}
