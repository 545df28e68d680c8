// A PROFINET station, and the files that set one up.
#include <sstream>

#include "bus_emulators/profinet/network.hpp"
#include "sim/io/text_file.hpp"
#include "sim/rail/device/gsdml/gsdml.hpp"
#include "sim/rail/device/models.hpp"
#include "sim/server/station_store.hpp"
#include "tests/fuzz/target.hpp"

namespace zonetwin::fuzz {
namespace {

namespace pn = bus::profinet;

// Mends the lengths and the checksum that would stop nearly every mutant before its RPC blocks.
void mend_lengths(bus::Bytes& frame) {
  constexpr std::size_t blocks_start = 142;
  if (frame.size() < blocks_start || bus::word_at(frame, 12) != pn::ipv4_type || frame[23] != 17)
    return;
  const auto put = [&](std::size_t at, const pn::Writer& value) {
    std::ranges::copy(value.result(), &frame[at]);
  };
  const pn::ByteOrder order = (frame[46] & 0x10) != 0 ? pn::ByteOrder::little : pn::ByteOrder::big;
  put(16, pn::Writer().u16(frame.size() - 14));
  put(38, pn::Writer().u16(frame.size() - 34));
  put(116, pn::Writer(order).u16(frame.size() - 122));
  if ((frame[44] & pn::fragment) == 0 && frame[69] != 0xE1)
    put(126, pn::Writer(order).u32(frame.size() - blocks_start));
  int sum = -bus::word_at(frame, 24);
  for (std::size_t at = 14; at < 34; at += 2) sum += bus::word_at(frame, at);
  put(24, pn::Writer().u16(~(sum % 0xFFFF)));
}

// The device's activity is new in every call, so no input could know it.
void answer_latest_call(bus::Bytes& frame, const bus::Bytes& call) {
  if (frame.size() >= 98 && !call.empty() && frame[43] == 2)
    std::copy(&call[82], &call[98], &frame[82]);
}

void check_outcome(pn::Network& network, bus::Time now, bus::Bytes& call) {
  for (const bus::Bytes& frame : network.take_frames()) {
    require(frame.size() >= 60 && frame.size() <= 1518, "a frame fits Ethernet");
    if (bus::word_at(frame, 12) == pn::ipv4_type && frame.size() > 122 && frame[43] == 0)
      call = frame;
  }
  const pn::News news = network.take_news().front();
  network.send(0, news.confirmations, now);
  for (const bus::Bytes& image : news.images) {
    require(image.size() == 20, "an image is whole");
    network.set_input(0, news.connection, image);
  }
  if (news.to_keep)
    require(pn::name_fault(news.to_keep->name).empty() && news.to_keep->ip.is_valid(),
            "what is kept can be read back");
}

constexpr std::string_view frame_end = "\xEE\xDD\xCC";

// The input is frames, each after a byte that tells the time before it and whether it is mended.
void run_profinet(std::string_view input) {
  static const auto catalogue =
      std::make_shared<const pn::Catalogue>(sim::catalogue_of(sim::find_model("fp1600")));
  pn::Network network({{catalogue, {2, 0, 0, 0, 0, 7}, {"oven", {0xC0A8000A, 0xFFFFFF00}}}},
                      [](int, bool) { return std::vector{bus::Time()}; });
  bus::Time now{};
  bus::Bytes call;
  network.set_power(0, true, now);
  while (!input.empty()) {
    const std::string_view part = input.substr(0, input.find(frame_end, 1));
    input.remove_prefix(std::min(input.size(), part.size() + frame_end.size()));
    const int pause = part[0] & 0x7F;
    now += std::chrono::milliseconds(pause * pause);
    network.poll(now);
    require(network.deadline() > now, "a poll does all that is due");
    check_outcome(network, now, call);
    bus::Bytes frame(part.begin() + 1, part.end());
    if ((part[0] & 0x80) == 0) mend_lengths(frame);
    answer_latest_call(frame, call);
    network.receive(frame, now);
    check_outcome(network, now, call);
  }
}

Seeds profinet_seeds() {
  Seeds seeds(1);
  std::istringstream lines(sim::read_text("tests/fuzz/seeds/profinet.hex"));
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('#'))
      seeds.emplace_back();
    else
      seeds.back().append("\5").append(bus::as_text(sim::parse_hex(line))).append(frame_end);
  }
  return seeds;
}

void run_gsdml(std::string_view input) {
  const pn::Catalogue catalogue = sim::read_gsdml(std::string(input), "fuzz.xml", 20);
  const std::vector<pn::Submodule> usual = catalogue.access_points.front().usual_layout();
  require(pn::check_modules(catalogue, usual).is_proper.size() == usual.size(),
          "each submodule has a verdict");
}

Seeds gsdml_seeds() {
  return {sim::gsdml_text(sim::find_model("fp160")),
          sim::read_text("tests/interop/profinet/vendor.xml")};
}

void run_station(std::string_view input) {
  pn::Settings settings;
  sim::read_station_settings(sim::Document(std::string(input), "fuzz").root(), settings);
  require(pn::parse_suite(pn::suite_text(settings.ip)).has_value(), "an address reads back");
}

Seeds station_seeds() {
  return {R"({"station": "a.b-c", "ip": "10.0.0.2/8", "gateway": "10.0.0.1", "im1": "41 42"})"};
}

}  // namespace

std::vector<Target> profinet_targets() {
  return {{"profinet", 2000, run_profinet, profinet_seeds},
          {"gsdml", 2000, run_gsdml, gsdml_seeds},
          {"station", 1000, run_station, station_seeds, true}};
}

}  // namespace zonetwin::fuzz
