#include "bus_emulators/profinet/alarm_channel.hpp"

namespace zonetwin::bus::profinet {
namespace {

enum AlarmType { data_pdu = 0x11, ack_pdu = 0x13, error_pdu = 0x14 };

constexpr int low_lane = 1;

// 0xFFFE, 0xFFFF, 0 … 0x7FFF, 0.
int next_number(int number) { return number == 0xFFFE ? 0xFFFF : (number + 1) & 0x7FFF; }

// The AlarmAck which says that the notification's type is not supported.
Bytes decline(ByteView notification) {
  Reader reader(notification);
  const std::optional<Block> block = read_block(reader);
  if (!block || (block->type != 1 && block->type != 2) || block->content.size() < 20) return {};
  const auto fill = [&](Writer& ack) {
    ack.bytes(block->content.first(10)).bytes(block->content.subspan(18, 2));
    ack.u32(failure(alarm_ack_service, in_alarm, 0));
  };
  return Writer().block(0x8000 | block->type, fill).result();
}

}  // namespace

Bytes AlarmChannel::frame_for(int lane, int type, ByteView data) const {
  const Lane& numbers = lanes_[lane];
  const bool is_data = type == data_pdu;
  Writer pdu;
  pdu.u16(lane == low_lane ? low_alarm_id : high_alarm_id)
      .u16(cr_.reference)
      .u16(own_alarm_reference);
  pdu.u8(type).u8(is_data ? 0x11 : 0x01);
  pdu.u16(type == ack_pdu ? numbers.delivered : next_number(numbers.delivered))
      .u16(numbers.received);
  pdu.u16(data.size()).bytes(data);
  return ethernet_frame(controller_, own_, realtime_type, pdu.result(), cr_.tags[lane]);
}

Bytes AlarmChannel::abort_frame(AbortCause cause) const {
  return frame_for(low_lane, error_pdu,
                   Writer().u32(failure(alarm_service, in_protocol, cause)).result());
}

std::optional<Status> AlarmChannel::receive(const EthernetFrame& frame, Time now, Outbox& out) {
  Reader pdu(frame.payload);
  const int index = pdu.u16() == low_alarm_id ? low_lane : 0;
  if (frame.from != controller_ || pdu.u16() != own_alarm_reference || pdu.u16() != cr_.reference)
    return std::nullopt;
  const int type = pdu.u16() >> 8;
  const int number = pdu.u16();
  const int acknowledged = pdu.u16();
  const ByteView data = pdu.take(pdu.u16());
  if (!pdu.ok()) return std::nullopt;
  if (type == error_pdu) return Reader(data).u32();

  Lane& lane = lanes_[index];
  if (!lane.unacknowledged.empty() && acknowledged == next_number(lane.delivered))
    lane = {lane.received, acknowledged};
  // While an answer is on its way, the next notification must wait for its repeat.
  const bool is_new = number == next_number(lane.received) && lane.unacknowledged.empty();
  if (type != data_pdu || (!is_new && number != lane.received)) return std::nullopt;
  lane.received = number;
  out.frames.push_back(frame_for(index, ack_pdu, {}));
  if (!is_new) return std::nullopt;
  lane.unacknowledged = decline(data);
  if (lane.unacknowledged.empty()) return std::nullopt;
  lane.repeat_at = now + cr_.timeout;
  out.frames.push_back(frame_for(index, data_pdu, lane.unacknowledged));
  out.tell(frame.whole, out.frames.back(), {"an alarm", "refused: its type is not supported"});
  return std::nullopt;
}

bool AlarmChannel::poll(Time now, Outbox& out) {
  for (int index = 0; index < std::ssize(lanes_); ++index) {
    Lane& lane = lanes_[index];
    if (now < lane.repeat_at) continue;
    if (lane.repeats++ == cr_.retries) return false;
    lane.repeat_at = now + cr_.timeout;
    out.frames.push_back(frame_for(index, data_pdu, lane.unacknowledged));
  }
  return true;
}

}  // namespace zonetwin::bus::profinet
