// A client's session on one bus. The input is a list of moves, not the bytes on the line, so that
// most requests have a right checksum and name a real parameter.
#include <fuzzer/FuzzedDataProvider.h>

#include "bus_emulators/elotech/image.hpp"
#include "bus_emulators/fe3/frame.hpp"
#include "bus_emulators/modbus/frame.hpp"
#include "bus_emulators/station.hpp"
#include "tests/fuzz/target.hpp"

namespace zonetwin::fuzz {
namespace {

using bus::Bytes;
using bus::ByteView;
using test::Protocol;

struct Rig {
  Protocol protocol;
  bus::elotech::Module module;
  sim::Twin twin;
  std::vector<sim::Value> values;
};

std::vector<Rig> make_rigs(Protocol protocol) {
  std::vector<Rig> rigs;
  for (const core::Profile& model : core::profiles()) {
    if (!test::speaks(model, protocol)) continue;
    // The Elotech models take turns with the three modules.
    const int turn = static_cast<int>(rigs.size()) % 3;
    const sim::Twin twin = test::twin_with(model, test::station_of(protocol, turn, turn));
    rigs.push_back({protocol, {turn != 1, turn != 0}, twin, find_values(twin, "")});
    std::erase_if(rigs.back().values,
                  [](const sim::Value& value) { return value.type != sim::ValueType::real; });
  }
  return rigs;
}

bool is_fe3_reply(ByteView request, ByteView reply) {
  const std::string_view text = bus::as_text(reply);
  if (text.size() < 4 || !text.starts_with(bus::as_text(request.first(3)))) return false;
  if (text.size() == 4) return text[3] == bus::fe3::ack || text[3] == bus::fe3::nak;
  const auto data = bus::fe3::unseal(reply);
  return data && text[3] == '=' && data->find_first_not_of("-0123456789", 4) == data->npos;
}

// Both begin at the unit, and end before any CRC.
bool is_modbus_reply(ByteView request, ByteView reply) {
  if (reply.size() < 3 || reply[0] != request[0]) return false;
  if (reply[1] == (request[1] | 0x80)) return reply.size() == 3;
  if (reply[1] == 3 || reply[1] == 4)
    return reply[2] == 2 * bus::word_at(request, 4) && reply.size() == reply[2] + 3U;
  return bus::as_text(request).starts_with(bus::as_text(reply));
}

bool is_reply(const Rig& rig, int zones, ByteView request, ByteView reply) {
  switch (rig.protocol) {
    case Protocol::fe3: return is_fe3_reply(request, reply);
    case Protocol::modbus_tcp:
      return reply.size() > 6 && bus::word_at(reply, 0) == bus::word_at(request, 0) &&
             bus::word_at(reply, 2) == 0 && bus::word_at(reply, 4) + 6 == std::ssize(reply) &&
             is_modbus_reply(request.subspan(6), reply.subspan(6));
    case Protocol::modbus_rtu:
      return bus::modbus::has_crc(reply) && is_modbus_reply(request, reply.first(reply.size() - 2));
    case Protocol::cyclic: return reply.size() == 20 && reply[3] < 4;
    case Protocol::elotech: break;
  }
  return std::ssize(reply) ==
         (rig.module.process ? 2 + 4 * zones : 0) + (rig.module.parameter ? 8 : 0);
}

// One twin gets the stream in arbitrary parts. The other gets whole frames, and must answer alike
// for as long as the stream holds nothing but well-formed requests.
class Session {
 public:
  Session(const Rig& rig, FuzzedDataProvider& data)
      : rig_(rig),
        data_(data),
        streamed_(rig.twin),
        whole_(rig.twin),
        framer_(rig.twin.framing(0)) {}

  void run() {
    for (int moves = 0; moves < 64 && data_.remaining_bytes() > 0; ++moves) {
      const int move = number(0, 9);
      if (move < 6) send_request();
      if (move == 6) send_odd(test::framed(rig_.protocol, bytes(number(0, 24))));
      if (move == 7) send_odd(bytes(number(1, 300)));
      if (move == 8) wait(number(0, 15) == 15 ? 25 : 1);  // 25 outlasts the pause after a routine
      if (move == 9) toggle_fault();
    }
    wait(2);
  }

 private:
  int number(int min, int max) { return data_.ConsumeIntegralInRange(min, max); }
  Bytes bytes(int count) { return data_.ConsumeBytes<std::uint8_t>(count); }
  const core::Controller& device() const { return rig_.twin.devices().front(); }

  void send_request() {
    const core::Profile& model = device().profile();
    const core::Parameter& row = model.parameters[number(0, model.parameters.size() - 1)];
    const std::array<std::optional<int>, 4> raws{std::nullopt, row.limits.min, row.limits.max,
                                                 number(row.limits.min - 1, row.limits.max + 1)};
    const int zone = number(0, device().zone_count());
    Bytes frame =
        test::request(rig_.protocol, model, row, zone, raws[number(0, 3)]).value_or(Bytes());
    if (rig_.protocol == Protocol::elotech) {
      Bytes image = bytes(rig_.module.process ? 3 * number(0, 2) : 0);
      image.resize(rig_.module.request_size(device().zone_count()));
      if (rig_.module.parameter) std::copy_backward(frame.begin(), frame.end(), image.end());
      frame = image;
    }
    send(frame);
  }

  // Any bytes of the right size are an image. Elsewhere the framing has to guess from now on.
  void send_odd(Bytes odd) {
    if (rig_.twin.framing(0).image_size > 0) {
      if (data_.ConsumeBool()) return answer(odd);  // a datagram of any size
      odd.resize(rig_.twin.framing(0).image_size);
    } else {
      whole_.reset();
    }
    send(odd);
  }

  void answer(ByteView datagram) {
    flush();
    if (whole_) test::ask(*whole_, datagram);
    checked_reply(datagram);
  }

  void send(const Bytes& frame) {
    bus::append(unsent_, frame);
    if (whole_ && !frame.empty()) bus::append(expected_, test::ask(*whole_, frame));
  }

  Bytes checked_reply(ByteView piece) {
    Bytes reply = test::ask(streamed_, piece);
    require(reply.empty() || is_reply(rig_, device().zone_count(), piece, reply),
            "a reply is well framed, and fits its request");
    // The bus monitor reads both too, also where a fault of the line has cut or changed the reply.
    Bytes seen = reply;
    if (!seen.empty() && data_.ConsumeBool()) seen.resize(number(0, seen.size()));
    if (!seen.empty() && data_.ConsumeBool()) seen[number(0, seen.size() - 1)] ^= 1 << number(0, 7);
    bus::decode(*streamed_.rail().endpoints[0].station, streamed_.devices(), piece, seen);
    return reply;
  }

  void flush() {
    Bytes replies;
    for (ByteView rest = unsent_; !rest.empty();) {
      const std::size_t size = std::min<std::size_t>(rest.size(), 64 - number(0, 63));
      framer_.feed(rest.first(size));
      rest = rest.subspan(size);
      while (const auto piece = framer_.next()) bus::append(replies, checked_reply(*piece));
      require(framer_.rest().size() < 1024, "noise does not pile up");
    }
    require(!whole_ || replies == expected_, "a split does not change the replies");
    unsent_.clear();
    expected_.clear();
  }

  template <class Change>
  void on_both(Change change) {
    flush();
    change(streamed_);
    if (whole_) change(*whole_);
  }

  void wait(int ticks) {
    on_both([&](sim::Twin& twin) {
      for (int tick = 0; tick < ticks; ++tick) twin.step();
    });
    require_finite(streamed_, rig_.values);
  }

  void toggle_fault() {
    const sim::FaultKind& kind = sim::fault_kinds()[number(0, sim::fault_kinds().size() - 1)];
    if (kind.site == sim::SiteKind::endpoint) return;
    on_both([&](sim::Twin& twin) {
      const std::size_t before = twin.faults().size();
      twin.clear([&](const sim::Fault& fault) { return fault.kind == &kind; });
      if (twin.faults().size() == before) twin.inject(make_fault(kind, {kind.site}));
    });
  }

  const Rig& rig_;
  FuzzedDataProvider& data_;
  sim::Twin streamed_;
  std::optional<sim::Twin> whole_;
  bus::Framer framer_;
  Bytes unsent_;
  Bytes expected_;
};

template <Protocol protocol>
void run_session(std::string_view input) {
  static const std::vector<Rig> rigs = make_rigs(protocol);
  FuzzedDataProvider data(reinterpret_cast<const std::uint8_t*>(input.data()), input.size());
  Session(rigs[data.ConsumeIntegralInRange<std::size_t>(0, rigs.size() - 1)], data).run();
}

}  // namespace

std::vector<Target> bus_targets() {
  return {{"fe3", 600, run_session<Protocol::fe3>},
          {"modbus_tcp", 600, run_session<Protocol::modbus_tcp>},
          {"modbus_rtu", 600, run_session<Protocol::modbus_rtu>},
          {"cyclic", 600, run_session<Protocol::cyclic>},
          {"elotech", 600, run_session<Protocol::elotech>}};
}

}  // namespace zonetwin::fuzz
