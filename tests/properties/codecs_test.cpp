// Frames, notations and the state file: what is written reads back, and damage shows.
#include "bus_emulators/fe3/frame.hpp"
#include "bus_emulators/modbus/frame.hpp"
#include "sim/io/csv/csv.hpp"
#include "sim/rail/device/eeprom_json.hpp"
#include "sim/server/http/message.hpp"
#include "tests/support/property.hpp"
#include "tests/support/rigs.hpp"

namespace zonetwin::test {
namespace {

using bus::Bytes;

const core::Profile& fp1600() { return core::profiles().front(); }

std::vector<Bytes> cut_in_parts(Protocol protocol, bus::ByteView stream, std::size_t part_size) {
  bus::Framer framer(bus::Station(station_of(protocol)).framing({}));
  std::vector<Bytes> pieces;
  for (std::size_t at = 0; at < stream.size(); at += part_size) {
    framer.feed(stream.subspan(at, std::min(part_size, stream.size() - at)));
    while (const auto piece = framer.next()) pieces.emplace_back(piece->begin(), piece->end());
  }
  return pieces;
}

}  // namespace

TEST_CASE("a checksum or CRC holds, until any bit flips") {
  for_all("FE3", [](const std::string& text) {
    Bytes frame = bus::fe3::seal(text);
    RC_ASSERT(bus::fe3::unseal(frame) == text);
    frame[any_in(0, frame.size() - 1)] ^= 1 << any_in(0, 7);
    RC_ASSERT(!bus::fe3::unseal(frame));
  });
  for_all("Modbus RTU", [](Bytes pdu) {
    pdu.push_back(0);
    Bytes frame = framed(Protocol::modbus_rtu, pdu);
    RC_ASSERT(bus::modbus::has_crc(frame));
    frame[any_in(0, frame.size() - 1)] ^= 1 << any_in(0, 7);
    RC_ASSERT(!bus::modbus::has_crc(frame));
  });
}

TEST_CASE("a stream of requests is cut into those requests, however it arrives") {
  for (const Protocol protocol : {Protocol::fe3, Protocol::modbus_tcp, Protocol::modbus_rtu}) {
    for_all("framing", [&] {
      std::vector<Bytes> frames;
      Bytes stream;
      for (int count = any_in(1, 20); count > 0; --count) {
        const core::Parameter& row = fp1600().parameters[any_in(0, fp1600().parameters.size() - 1)];
        const auto raw = any_in(0, 1) == 0 ? std::nullopt : std::optional(any_in(-999, 9999));
        if (const auto frame = request(protocol, fp1600(), row, any_in(0, 98), raw))
          bus::append(stream, frames.emplace_back(*frame));
      }
      RC_ASSERT(cut_in_parts(protocol, stream, any_in(1, 30)) == frames);
    });
  }
}

TEST_CASE("an RTU request is not taken for a shorter one inside it") {
  // Each of these writes holds the four bytes of a function 7, 11, 12 or 17 with a right CRC.
  for (const std::uint8_t function : {7, 11, 12, 17}) {
    Bytes pdu = framed(Protocol::modbus_rtu, Bytes{function});
    pdu.insert(pdu.begin(), 6);
    const Bytes frame = framed(Protocol::modbus_rtu, pdu);
    CHECK(cut_in_parts(Protocol::modbus_rtu, frame, 1) == std::vector<Bytes>{frame});
  }
}

TEST_CASE("the small notations read back") {
  for_all("durations", [] {
    const int hours = any_in(0, 87'000);
    const int ticks = any_in(0, 35'999);
    const sim::Ticks total = hours * sim::Ticks{36'000} + ticks;
    RC_ASSERT(sim::parse_ticks(sim::format_ticks(total)) == total);
    RC_ASSERT(sim::parse_ticks(std::to_string(hours) + "h" + std::to_string(ticks) + "00ms") ==
              total);
  });
  for_all("hex",
          [](const Bytes& bytes) { RC_ASSERT(sim::parse_hex(sim::format_hex(bytes)) == bytes); });
  for_all("addresses", [](const std::string& path) {
    RC_ASSERT(sim::Request{.target = sim::percent_encode(path)}.path() == path);
  });
  for_all("CSV cells", [](const std::string& inner) {
    const std::string cell = "<" + inner + ">";
    const sim::Csv csv("sep=,\n" + sim::csv_quoted(cell) + ",1\n", "csv");
    RC_ASSERT(csv.rows().front().cells == (std::vector<std::string_view>{cell, "1"}));
  });
}

TEST_CASE("whatever clients have written, the state file reads back") {
  std::vector<sim::Twin> twins;
  for (const core::Profile& model : core::profiles())
    twins.push_back(twin_with(model, station_of(Protocol::fe3)));
  for_all("state", [&] {
    sim::Twin twin = twins[any_in(0, twins.size() - 1)];
    core::Controller& device = twin.device(0);
    std::mt19937 random(*rc::gen::arbitrary<unsigned>());
    for (int count = 0; count < 100; ++count) {
      write_at_random(device, random);
      twin.step();
    }
    twin.power_cycle(0);
    const sim::Document file(sim::eeprom_text(device), "state");
    const core::Eeprom read = sim::read_eeprom(file.root(), device);
    RC_ASSERT(read.parameters == device.eeprom().parameters);
    RC_ASSERT(read.commissioning == device.eeprom().commissioning);
  });
}

}  // namespace zonetwin::test
