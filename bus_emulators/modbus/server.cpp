#include "bus_emulators/modbus/server.hpp"

#include <fmt/core.h>

#include "bus_emulators/modbus/frame.hpp"
#include "bus_emulators/modbus/pdu.hpp"

namespace zonetwin::bus::modbus {

void answer_tcp(const Devices& devices, ByteView frame, Answer& out) {
  if (!is_tcp_frame(frame)) {
    if (has_crc(frame)) {
      out.complain(
          FindingKind::wrong_framing,
          "an RTU frame came to a Modbus TCP endpoint; switch the client to Modbus TCP, or "
          "give the endpoint the protocol \"modbus-rtu\"");
    }
    return;
  }
  const int unit = unit_of(frame);
  const ByteView pdu = frame.subspan(mbap_size);
  core::Controller* device = is_any_unit(unit) ? &devices.first() : devices.at_address(unit);
  if (device != nullptr && !device->answers()) return;

  append(out.reply, frame.first(mbap_size));
  if (device != nullptr) {
    answer_pdu(*device, pdu, out);
  } else {
    out.complain(FindingKind::bad_address,
                 fmt::format("no device has the unit id {}; use its address, such as {}", unit,
                             devices.first().address()));
    append_exception(out.reply, pdu[0], no_such_unit);
  }
  const std::size_t length = out.reply.size() - (mbap_size - 1);
  out.reply[4] = length >> 8U;
  out.reply[5] = length & 0xFFU;
}

void answer_rtu(const Devices& devices, ByteView frame, Answer& out) {
  if (!has_crc(frame)) {
    if (is_tcp_frame(frame) && frame.size() > 8) {
      out.complain(
          FindingKind::wrong_framing,
          "a Modbus TCP frame came to an RTU endpoint; switch the client to RTU framing, or "
          "give the endpoint the protocol \"modbus-tcp\"");
    } else if (is_suspect_rtu(frame)) {
      Bytes right(frame.begin(), frame.end() - 2);
      append_crc(right);
      out.complain(FindingKind::bad_checksum,
                   fmt::format("a request ends in {:04X}, but its CRC is {:04X} (low byte first)",
                               word_at(frame, frame.size() - 2), word_at(right, right.size() - 2)));
    }
    return;
  }
  const ByteView pdu = rtu_pdu(frame);
  if (frame[0] == 0) {
    for (const int index : devices.reached) {
      if (pdu[0] == write_one && devices.all[index].answers())
        answer_pdu(devices.all[index], pdu, out);
    }
    out.reply.clear();
    return;
  }
  core::Controller* device = devices.at_address(frame[0]);
  // Function codes from 0x80 are replies. An adapter that echoes must not start an endless talk.
  if (device == nullptr || !device->answers() || pdu[0] >= 0x80) return;
  out.reply.push_back(frame[0]);
  answer_pdu(*device, pdu, out);
  append_crc(out.reply);
}

}  // namespace zonetwin::bus::modbus
