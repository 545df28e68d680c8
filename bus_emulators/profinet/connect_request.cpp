#include "bus_emulators/profinet/connect_request.hpp"

#include <tuple>

namespace zonetwin::bus::profinet {
namespace {

enum ConnectBlock { ar_block = 0x0101, iocr_block, alarm_cr_block, expected_block };
enum CrType { input_cr = 1, output_cr };

using Verdict = std::optional<Refusal>;

constexpr std::chrono::milliseconds timeout_unit(100);
constexpr int length_field = 1;

Refusal refuse(FaultPlace place, int detail, std::string cause) {
  return {failure(connect_service, place, detail), std::move(cause)};
}

Verdict check_end(const Reader& block, FaultPlace place) {
  if (block.ok()) return std::nullopt;
  return refuse(place, length_field, "a block is shorter than its content");
}

auto place_of(const Submodule& submodule) { return std::pair(submodule.slot, submodule.subslot); }

Verdict read_ar(Reader block, ConnectRequest& request) {
  constexpr int single = 1;
  constexpr int supervisor = 6;
  request.type = block.u16();
  request.id = block.uuid();
  request.session_key = block.u16();
  request.mac = block.array<Mac>();
  request.object = block.uuid();
  const std::uint32_t properties = block.u32();
  request.is_advanced = (properties >> 30U & 1U) != 0;
  request.is_for_records = (properties >> 8U & 1U) != 0;
  request.timeout = block.u16() * timeout_unit;
  block.u16();
  request.name = as_text(block.take(block.u16()));
  if (!block.ok()) return check_end(block, in_ar_block);
  if (request.type != single && request.type != supervisor)
    return refuse(in_ar_block, 4, "it asks for IRT or redundancy; the twin has RT alone");
  if (is_zero(request.id)) return refuse(in_ar_block, 5, "its ARUUID is zero");
  if (is_group(request.mac)) return refuse(in_ar_block, 7, "its MAC address is a group's");
  if (request.timeout == Time()) return refuse(in_ar_block, 10, "its activity timeout is 0");
  return std::nullopt;
}

Verdict read_expected(Reader block, std::vector<Submodule>& expected) {
  for (int modules = block.u16(); modules > 0 && block.ok(); --modules) {
    Submodule module{block.u32(), block.u16()};
    module.module_ident = block.u32();
    block.u16();
    for (int count = block.u16(); count > 0 && block.ok(); --count) {
      if (expected.size() == most_submodules)
        return refuse(in_submodule_block, 9, "it has too many submodules");
      Submodule& submodule = expected.emplace_back(module);
      submodule.subslot = block.u16();
      submodule.ident = block.u32();
      for (int ways = (block.u16() & 3) == 3 ? 2 : 1; ways > 0; --ways) {
        int& size = block.u16() == output_cr ? submodule.size.output : submodule.size.input;
        size = block.u16();
        block.u16();  // the lengths of the two states
      }
    }
  }
  return check_end(block, in_submodule_block);
}

// `size` is null for consumer states.
Verdict read_items(Reader& block, const std::vector<Submodule>& expected, int data_length,
                   int DataSize::*size, std::vector<FrameItem>& items) {
  const int subslot_field = size != nullptr ? 23 : 27;
  for (int count = block.u16(); count > 0; --count) {
    const int slot = block.u16();
    const std::pair place(slot, block.u16());
    const int offset = block.u16();
    if (!block.ok()) break;
    const auto found = std::ranges::lower_bound(expected, place, {}, place_of);
    if (found == expected.end() || place_of(*found) != place || items.size() == most_submodules)
      return refuse(in_iocr_block, subslot_field, "a frame has a submodule that is not expected");
    if (offset + (size != nullptr ? found->size.*size : 0) >= data_length)
      return refuse(in_iocr_block, subslot_field + 1, "a submodule lies beyond its frame's end");
    items.push_back({static_cast<int>(found - expected.begin()), offset});
  }
  return check_end(block, in_iocr_block);
}

Verdict check_cr(const IoCr& cr, int rt_class) {
  constexpr int one_ms = 32;
  constexpr int longest_step = 61440;
  if (rt_class != 1 && rt_class != 2)
    return refuse(in_iocr_block, 7, "it asks for IRT or RT over UDP; the twin has RT alone");
  if (cr.data_length < 40 || cr.data_length > 1440)
    return refuse(in_iocr_block, 8, "a frame's data must have 40 to 1440 bytes");
  if (cr.frame_id < 0x8000 || cr.frame_id > 0xFBFF)
    return refuse(in_iocr_block, 9, "a frame id is not one of RT");
  if (cr.clocks < one_ms || cr.clocks > longest_step)
    return refuse(in_iocr_block, 11, "the update time must be 1 to 1920 ms");
  if (cr.hold_factor == 0) return refuse(in_iocr_block, 16, "the watchdog factor is 0");
  return std::nullopt;
}

Verdict read_cr(Reader block, ConnectRequest& request) {
  const int type = block.u16();
  IoCr& cr = type == input_cr ? request.input : request.output;
  if ((type != input_cr && type != output_cr) || cr.type != 0)
    return refuse(in_iocr_block, 4, "the twin has one input frame and one output frame");
  request.output_came_first = type == input_cr;
  cr = {type, block.u16()};
  block.u16();
  const auto rt_class = static_cast<int>(block.u32() & 0x0FU);
  cr.data_length = block.u16();
  cr.frame_id = block.u16();
  if (type == output_cr && cr.frame_id == 0xFFFF) {
    cr.frame_id = rt_class == 1 ? 0xC010 : 0x8010;
    if (cr.frame_id == request.input.frame_id) ++cr.frame_id;
  }
  const std::int64_t send_clock = block.u16();
  cr.clocks = static_cast<int>(std::min<std::int64_t>(send_clock * block.u16(), 0x10000));
  block.take(10);  // the phase, sequence and offset within a period, and the watchdog for start-up
  cr.hold_factor = block.u16();
  cr.tag = block.u16();
  block.array<Mac>();
  if (!block.ok()) return check_end(block, in_iocr_block);
  if (Verdict verdict = check_cr(cr, rt_class)) return verdict;

  const auto size = type == input_cr ? &DataSize::input : &DataSize::output;
  for (int apis = block.u16(); apis > 0; --apis) {
    block.u32();
    Verdict verdict = read_items(block, request.expected, cr.data_length, size, cr.data);
    if (!verdict)
      verdict = read_items(block, request.expected, cr.data_length, nullptr, cr.consumer_states);
    if (verdict) return verdict;
  }
  for (int i = 0; i < std::ssize(request.expected); ++i) {
    if (request.expected[i].size.*size > 0 &&
        std::ranges::count(cr.data, i, &FrameItem::submodule) != 1)
      return refuse(in_iocr_block, 21, "a submodule's data must be in its frame once");
  }
  return check_end(block, in_iocr_block);
}

Verdict read_alarm_cr(Reader block, AlarmCr& cr) {
  block.take(8);
  cr.timeout = std::max(block.u16(), 1) * timeout_unit;
  cr.retries = block.u16();
  cr.reference = block.u16();
  block.u16();
  cr.tags = {block.u16(), block.u16()};
  return check_end(block, in_alarm_block);
}

// Controllers order the blocks as they like, and the frames refer to the submodules.
Verdict read_relations(const std::vector<Block>& blocks, ConnectRequest& request) {
  Verdict verdict;
  const auto read_all = [&](ConnectBlock type, const auto& read) {
    for (const Block& block : blocks) {
      if (block.type == type && !verdict) verdict = read(Reader(block.content));
    }
  };
  read_all(expected_block, [&](Reader block) { return read_expected(block, request.expected); });
  std::ranges::sort(request.expected, {}, place_of);
  if (!verdict &&
      std::ranges::adjacent_find(request.expected, {}, place_of) != request.expected.end())
    return refuse(in_submodule_block, 10, "two submodules are in one place");
  read_all(iocr_block, [&](Reader block) { return read_cr(block, request); });
  read_all(alarm_cr_block, [&](Reader block) { return read_alarm_cr(block, request.alarms); });
  if (verdict) return verdict;
  if (request.input.type == 0 || request.output.type == 0)
    return refuse(in_rpc, iocr_missing, "it lacks an input or an output frame");
  if (std::ranges::count(blocks, alarm_cr_block, &Block::type) != 1)
    return refuse(in_rpc, wrong_alarm_count, "it needs one AlarmCR block");
  return std::nullopt;
}

}  // namespace

std::variant<ConnectRequest, Refusal> read_connect(ByteView blocks) {
  std::vector<Block> list;
  for (Reader reader(blocks); reader.has_more();) {
    const std::optional<Block> block = read_block(reader);
    if (!block) return refuse(in_rpc, bad_length, "a block is cut, or of an unknown version");
    list.push_back(*block);
  }
  if (list.empty() || list.front().type != ar_block)
    return refuse(in_ar_block, 0, "it does not begin with an AR block");
  ConnectRequest request;
  Verdict verdict = read_ar(Reader(list.front().content), request);
  if (!verdict && !request.is_for_records) verdict = read_relations(list, request);
  if (verdict) return *verdict;
  return request;
}

}  // namespace zonetwin::bus::profinet
