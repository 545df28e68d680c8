#include "bus_emulators/profinet/dcp.hpp"

#include <fmt/format.h>

#include "bus_emulators/profinet/dcp_options.hpp"
#include "bus_emulators/profinet/lldp.hpp"

namespace zonetwin::bus::profinet {
namespace {

enum DcpService { get_service = 3, set_service = 4, identify_service = 5 };

constexpr std::size_t most_delayed = 16;
constexpr std::size_t most_dcp_blocks = 64;
constexpr std::size_t most_dcp_bytes = 1400;

struct DcpBlock {
  int option;
  ByteView value;
};

struct DcpRequest {
  int frame_id;
  int service;
  std::uint32_t xid;
  int delay_factor;
  std::vector<DcpBlock> blocks;
};

std::optional<DcpRequest> read_dcp(const EthernetFrame& frame) {
  Reader header(frame.payload);
  DcpRequest request{header.u16(), header.u8()};
  const bool is_request = header.u8() == 0;
  request.xid = header.u32();
  request.delay_factor = header.u16();
  Reader data(header.take(header.u16()));
  while (data.has_more() && request.blocks.size() < most_dcp_blocks) {
    DcpBlock& block = request.blocks.emplace_back(DcpBlock{data.u16()});
    if (request.service == get_service) continue;
    block.value = data.take(data.u16());
    data.skip_padding(block.value.size() % 2);
  }
  const bool is_whole = header.ok() && data.ok() && !data.has_more() && !request.blocks.empty();
  return is_request && is_whole ? std::optional(std::move(request)) : std::nullopt;
}

bool is_identify(const DcpRequest& request) {
  return request.frame_id == identify_id && request.service == identify_service;
}

void add_value(Writer& data, const StationState& station, int option, ByteView value) {
  const bool has_ip = option == ip_option && station.settings.ip.address != 0;
  data.u16(option).u16(2 + value.size()).u16(has_ip ? 1 : 0).bytes(value).align(2);
}

void add_verdict(Writer& data, int option, DcpError error) {
  data.u16(verdict_option).u16(3).u16(option).u8(error).align(2);
}

Bytes dcp_reply(const StationState& station, const EthernetFrame& frame, const DcpRequest& request,
                const Writer& data, int type = 1) {
  Writer reply;
  reply.u16(is_identify(request) ? identify_reply_id : get_set_id).u8(request.service).u8(type);
  reply.u32(request.xid).u16(0).u16(data.size()).bytes(data.result());
  return ethernet_frame(frame.from, station.setup.mac, realtime_type, reply.result());
}

bool matches(const StationState& station, const DcpBlock& filter) {
  if (filter.option == all_option) return true;
  if (filter.option == alias_option)
    return station.neighbour && as_text(filter.value) == alias_name(*station.neighbour);
  const std::optional<Bytes> value = get_option(station, filter.option);
  return value && std::ranges::equal(*value, filter.value);
}

// Empty if the request is for others.
Writer identify(const StationState& station, const DcpRequest& request, Outbox& out) {
  Writer data;
  const auto is_met = [&](const DcpBlock& filter) { return matches(station, filter); };
  if (std::ranges::all_of(request.blocks, is_met)) {
    for (const int option : {options_option, type_option, name_option, ids_option, role_option,
                             instance_option, ip_option})
      add_value(data, station, option, get_option(station, option).value_or(Bytes()));
    return data;
  }
  const auto name = std::ranges::find(request.blocks, name_option, &DcpBlock::option);
  const auto ids = std::ranges::find(request.blocks, ids_option, &DcpBlock::option);
  const auto none = request.blocks.end();
  if (name != none && ids != none && is_met(*name) && !is_met(*ids) && ids->value.size() == 4) {
    out.complaints.push_back(
        other_ids(station.catalogue(), word_at(ids->value, 0), word_at(ids->value, 2)));
  }
  return data;
}

Writer get_all(const StationState& station, const DcpRequest& request) {
  Writer data;
  for (const DcpBlock& block : request.blocks) {
    const std::optional<Bytes> value = get_option(station, block.option);
    if (data.size() + (value ? value->size() : 0) > most_dcp_bytes) break;
    value ? add_value(data, station, block.option, *value)
          : add_verdict(data, block.option, unknown_option(block.option));
  }
  return data;
}

Time reply_delay(const Mac& mac, int factor) {
  constexpr int largest_factor = 6400;
  if (factor < 2 || factor > largest_factor) return {};
  return std::chrono::milliseconds(10 * (word_at(mac, 4) % factor));
}

}  // namespace

std::optional<std::string_view> name_asked_for(const EthernetFrame& frame) {
  const std::optional<DcpRequest> request = read_dcp(frame);
  if (frame.type != realtime_type || !request || !is_identify(*request)) return std::nullopt;
  const auto name = std::ranges::find(request->blocks, name_option, &DcpBlock::option);
  return name == request->blocks.end() ? std::nullopt : std::optional(as_text(name->value));
}

Dcp::Effect Dcp::receive(StationState& station, const EthernetFrame& frame, bool is_connected,
                         Time now, Outbox& out) {
  const std::optional<DcpRequest> request = read_dcp(frame);
  if (!request) return Effect::none;
  if (is_identify(*request)) {
    const Writer data = identify(station, *request, out);
    if (data.size() == 0 || delayed_.size() == most_delayed) return Effect::none;
    delayed_.push_back({now + reply_delay(station.setup.mac, request->delay_factor),
                        dcp_reply(station, frame, *request, data)});
    out.tell(frame.whole, delayed_.back().frame,
             {"DCP Identify", fmt::format("\"{}\"", station.settings.name)});
    poll(now, out);
    return Effect::none;
  }
  if (request->frame_id != get_set_id || is_group(frame.to)) return Effect::none;

  constexpr int unsupported = 5;
  const bool is_set = request->service == set_service;
  const bool is_known = is_set || request->service == get_service;
  Writer data = request->service == get_service ? get_all(station, *request) : Writer();
  Decoded words{is_set     ? "DCP Set"
                : is_known ? "DCP Get"
                           : "an unknown DCP service",
                is_known ? "done" : "refused"};
  Effect effect = Effect::none;
  for (const DcpBlock& block : is_set ? request->blocks : std::vector<DcpBlock>()) {
    const SetOutcome outcome =
        set_option(station, block.option, block.value, is_connected && effect == Effect::none, now);
    add_verdict(data, block.option, outcome.error);
    if (outcome.ends_relations) effect = Effect::ends_relations;
    if (!outcome.subject.empty()) words.request += " " + outcome.subject;
    if (outcome.error != dcp_ok) words.reply = fmt::format("refused: {}", outcome.cause);
  }
  out.frames.push_back(dcp_reply(station, frame, *request, data, is_known ? 1 : unsupported));
  out.tell(frame.whole, out.frames.back(), std::move(words));
  return effect;
}

void Dcp::poll(Time now, Outbox& out) {
  std::erase_if(delayed_, [&](const Delayed& reply) {
    if (reply.due <= now) out.frames.push_back(reply.frame);
    return reply.due <= now;
  });
}

Time Dcp::deadline() const {
  return delayed_.empty() ? never : std::ranges::min_element(delayed_, {}, &Delayed::due)->due;
}

}  // namespace zonetwin::bus::profinet
