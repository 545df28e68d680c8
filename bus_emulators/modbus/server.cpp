#include "bus_emulators/modbus/server.hpp"

#include <fmt/core.h>

#include "bus_emulators/modbus/frame.hpp"
#include "bus_emulators/modbus/pdu.hpp"
#include "bus_emulators/stray_bytes.hpp"

namespace zonetwin::bus::modbus {

namespace {

template <class Controller>
Controller* unit_at(const DevicesOf<Controller>& devices, int unit) {
  return is_any_unit(unit) ? &devices.first() : devices.at_address(unit);
}

void set_length(Bytes& reply) {
  const std::size_t length = reply.size() - (mbap_size - 1);
  reply[4] = length >> 8U;
  reply[5] = length & 0xFFU;
}

void complain_of_length(ByteView frame, Answer& out) {
  out.complain_of_noise(FindingKind::bad_request,
                        fmt::format("the length field of the MBAP header is {}, but function {} "
                                    "needs 6: it counts the unit id and the bytes after it",
                                    word_at(frame, 4), frame[mbap_size]));
}

void complain_of_tcp_noise(ByteView bytes, Answer& out) {
  if (has_crc(bytes)) {
    out.complain(FindingKind::wrong_framing,
                 "an RTU frame came to a Modbus TCP endpoint; switch the client to Modbus TCP, or "
                 "give the endpoint the protocol \"modbus-rtu\"");
  } else if (has_usual_tcp_shape(bytes) && word_at(bytes, 2) == 0) {
    complain_of_length(bytes, out);
  } else if (has_usual_tcp_shape(bytes) && word_at(bytes, 4) == 6) {
    out.complain_of_noise(
        FindingKind::bad_request,
        fmt::format("the protocol id of the MBAP header is {}; send 0", word_at(bytes, 2)));
  } else {
    complain_of_stray_bytes(bytes, "Modbus TCP", out);
  }
}

void complain_of_rtu_noise(const Devices& devices, ByteView bytes, Answer& out) {
  if (is_tcp_frame(bytes) && bytes.size() > 8) {
    return out.complain(
        FindingKind::wrong_framing,
        "a Modbus TCP frame came to an RTU endpoint; switch the client to RTU framing, or "
        "give the endpoint the protocol \"modbus-tcp\"");
  }
  if (is_rtu_traffic(bytes)) return;
  const std::size_t size = rtu_request_size(bytes);
  if (size == 0 || is_other_protocol(bytes))
    return complain_of_stray_bytes(bytes, "Modbus RTU", out);
  // The start of another device's reply looks like a spoilt request.
  if (bytes[0] != 0 && devices.at_address(bytes[0]) == nullptr) return;
  if (size == bytes.size() + 2) {
    out.complain_of_noise(FindingKind::bad_checksum,
                          "a request came without its CRC; add those two bytes, the low one first");
  } else if (size == bytes.size()) {
    Bytes right(bytes.begin(), bytes.end() - 2);
    append_crc(right);
    out.complain(FindingKind::bad_checksum,
                 fmt::format("a request ends in {:04X}, but its CRC is {:04X} (low byte first)",
                             word_at(bytes, bytes.size() - 2), word_at(right, right.size() - 2)));
  } else {
    complain_of_stray_bytes(bytes, "Modbus RTU", out);
  }
}

void answer_broadcast(const Devices& devices, ByteView pdu, Answer& out) {
  if (pdu[0] == read_holding || pdu[0] == read_input) {
    return out.complain(FindingKind::bad_address,
                        fmt::format("a read went to address 0, which is for writes to all and gets "
                                    "no reply; use a device's address, such as {}",
                                    devices.first().address()));
  }
  if (pdu[0] != write_one) {
    return out.complain(FindingKind::unsupported_function,
                        fmt::format("function {} went to address 0, and no device takes it; write "
                                    "one word at a time with 6",
                                    pdu[0]));
  }
  for (const int index : devices.reached) {
    if (devices.all[index].answers()) answer_pdu(devices.all[index], pdu, out);
  }
  out.reply.clear();
}

}  // namespace

void answer_tcp(const Devices& devices, ByteView frame, Answer& out) {
  if (!is_tcp_frame(frame)) return complain_of_tcp_noise(frame, out);
  const int unit = unit_of(frame);
  const ByteView pdu = frame.subspan(mbap_size);
  core::Controller* device = unit_at(devices, unit);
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
  set_length(out.reply);
  const bool has_one_size = pdu[0] == read_holding || pdu[0] == read_input || pdu[0] == write_one;
  if (!has_one_size || pdu.size() == request_size) return;
  std::erase_if(out.complaints,
                [](const Complaint& one) { return one.kind == FindingKind::bad_request; });
  complain_of_length(frame, out);
}

void answer_rtu(const Devices& devices, ByteView frame, Answer& out) {
  if (!has_crc(frame)) return complain_of_rtu_noise(devices, frame, out);
  const ByteView pdu = rtu_pdu(frame);
  if (frame[0] == 0) return answer_broadcast(devices, pdu, out);
  core::Controller* device = devices.at_address(frame[0]);
  if (device == nullptr && frame[0] == 0xFF) {
    return out.complain(
        FindingKind::bad_address,
        fmt::format("a request went to address 255, which only Modbus TCP takes; use a "
                    "device's address, such as {}",
                    devices.first().address()));
  }
  if (device == nullptr || !device->answers()) return;
  if (pdu[0] >= 0x80) {
    return out.complain_of_noise(
        FindingKind::unsupported_function,
        fmt::format("function code {} is that of an exception, which gets no reply", pdu[0]));
  }
  out.reply.push_back(frame[0]);
  answer_pdu(*device, pdu, out);
  append_crc(out.reply);
}

Bytes exception_tcp(const ConstDevices& devices, ByteView frame, int code) {
  const core::Controller* device = is_tcp_frame(frame) ? unit_at(devices, unit_of(frame)) : nullptr;
  if (device == nullptr || !device->answers()) return {};
  Bytes reply(frame.begin(), frame.begin() + mbap_size);
  append_exception(reply, frame[mbap_size], static_cast<Exception>(code));
  set_length(reply);
  return reply;
}

Bytes exception_rtu(const ConstDevices& devices, ByteView frame, int code) {
  const core::Controller* device =
      has_crc(frame) && frame[0] != 0 ? devices.at_address(frame[0]) : nullptr;
  if (device == nullptr || !device->answers() || frame[1] >= 0x80) return {};
  Bytes reply{frame[0]};
  append_exception(reply, frame[1], static_cast<Exception>(code));
  append_crc(reply);
  return reply;
}

}  // namespace zonetwin::bus::modbus
