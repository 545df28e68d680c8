// A PROFIBUS line with two slaves, and GSD files.
#include <numeric>

#include "bus_emulators/profibus/frame.hpp"
#include "sim/io/text_file.hpp"
#include "sim/rail/device/gsd/gsd.hpp"
#include "sim/rail/device/models.hpp"
#include "tests/fuzz/target.hpp"

namespace zonetwin::fuzz {
namespace {

namespace dp = bus::profibus;

constexpr std::string_view telegram_end = "\xEE\xDD";

// The first byte of a telegram says what becomes of the rest.
enum Treatment { as_it_is = 1, with_pause = 2, then_tick = 4, then_watchdog = 8, then_cycle = 16 };

bus::Bytes with_length_and_checksum(bus::ByteView body) {
  const auto length = static_cast<std::uint8_t>(body.size());
  bus::Bytes frame{0x68, length, length, 0x68};
  bus::append(frame, body);
  frame.push_back(std::accumulate(body.begin(), body.end(), 0));
  frame.push_back(0x16);
  return frame;
}

void hand_to_slaves(sim::Twin& twin, bus::ByteView piece) {
  const bus::Bytes reply = test::ask(twin, piece);
  const bus::StationSpec& station = twin.rail().endpoints[0].station.value();
  require(!bus::decode(station, twin.devices(), piece, reply).request.empty(), "all has words");
  station.protocol->topic_of({twin.devices(), station.devices}, piece);
  if (reply.empty()) return;
  const dp::Frame request = dp::read_frame(piece).value_or(dp::Frame{.checksum = -1});
  require(request.is_intact() && request.is_request() && request.destination != dp::broadcast,
          "only an intact request gets a reply");
  const std::optional<dp::Frame> frame = dp::read_frame(reply);
  require(dp::is_short_acknowledgement(reply) ||
              (frame && frame->is_intact() && !frame->is_request() &&
               frame->source == request.destination && frame->destination == request.source),
          "a reply is whole, and goes to who asked");
}

void run_profibus(std::string_view input) {
  static const sim::Twin start(
      std::make_shared<const sim::Rail>(sim::read_rail(sim::Document(R"({
    "devices": [{"name": "a", "model": "fp08"}, {"name": "b", "model": "r2000", "zones": 4}],
    "endpoints": {"dp": {"protocol": "profibus-dp"}}})",
                                                                     "fuzz")
                                                           .root())),
      1);
  sim::Twin twin = start;
  bus::Framer framer(twin.framing(0));
  while (!input.empty()) {
    const std::string_view part = input.substr(0, input.find(telegram_end, 1));
    input.remove_prefix(std::min(input.size(), part.size() + telegram_end.size()));
    const auto has = [&](Treatment treatment) { return (part[0] & treatment) != 0; };
    const bus::Bytes body(part.begin() + 1, part.end());
    framer.feed(has(as_it_is) ? body : with_length_and_checksum(body));
    while (const auto piece = framer.next()) hand_to_slaves(twin, *piece);
    require(framer.rest().size() < 260, "no more than a frame is held back");
    if (has(with_pause) && framer.has_broken_frame())
      hand_to_slaves(twin, framer.skip_broken_frame());
    if (has(then_tick)) twin.step();
    if (has(then_watchdog)) twin.drop_slave(0, 0);
    if (has(then_cycle)) twin.power_cycle(1);
  }
}

Seeds profibus_seeds() {
  const auto conversation = [](std::initializer_list<std::string_view> telegrams) {
    std::string seed;
    for (const std::string_view hex : telegrams)
      seed.append(bus::as_text(sim::parse_hex(hex))).append(telegram_end);
    return seed;
  };
  return {
      conversation({"00 01 05 49", "00 81 85 6D 3C 3E", "00 81 85 5D 3D 3E B8 0A 0A 0B 00 A9 01",
                    "00 81 85 7D 3E 3E F9", "00 FF 85 46 3A 3E 28 01",
                    "04 01 05 5D 02 01 00 01 64 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00",
                    "00 81 85 7D 38 3E", "01 DC 05 05 E5"}),
      conversation({"00 82 85 6D 3B 3E", "00 82 85 5D 3D 3E B0 01 01 00 F2 00 00",
                    "00 82 85 7D 3E 3E C0 93 99",
                    "04 02 05 5D 03 E8 00 00 00 01 00 00 01 00 00 01 01 01 21 00 22 00 64 00",
                    "00 FF 85 46 3A 3E 02 00", "00 02 05 7D"})};
}

void run_gsd(std::string_view input) {
  const dp::Catalogue catalogue = sim::read_gsd(input, "fuzz.gsd");
  for (const dp::Sizes sizes : {dp::Sizes{20, 20}, dp::Sizes{32, 42}}) {
    const std::optional<bus::Bytes> configuration = catalogue.configuration_with(sizes);
    require(!configuration ||
                (dp::sizes_of(*configuration) == sizes && catalogue.modules_in(*configuration)),
            "a configuration that is offered is accepted");
  }
}

Seeds gsd_seeds() {
  return {sim::gsd_text(sim::find_model("r2000")), sim::gsd_text(sim::find_model("fp08")),
          sim::read_text("tests/interop/profibus/vendor.gsd")};
}

}  // namespace

std::vector<Target> profibus_targets() {
  return {{"profibus", 2000, run_profibus, profibus_seeds}, {"gsd", 2000, run_gsd, gsd_seeds}};
}

}  // namespace zonetwin::fuzz
