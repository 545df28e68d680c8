// The two Modbus framings. Each can tell the other, to explain a client on the wrong port.
#pragma once

#include "bus_emulators/line/framer.hpp"

namespace zonetwin::bus::modbus {

// RTU: address, PDU, CRC with the low byte first.
void append_crc(Bytes& frame);
bool has_crc(ByteView frame);
inline ByteView rtu_pdu(ByteView frame) { return frame.subspan(1, frame.size() - 3); }
// The size that the function code gives the request at the start of `bytes`, or 0 if it gives none.
std::size_t rtu_request_size(ByteView bytes);
Cut cut_rtu(ByteView buffer);
bool is_suspect_rtu(ByteView rest);
// Whether the bytes are nothing but frames with a right CRC, as other devices on the line send.
bool is_rtu_traffic(ByteView bytes);

// TCP: transaction, protocol 0, length, unit, PDU.
inline constexpr std::size_t mbap_size = 7;
bool is_tcp_frame(ByteView frame);
inline int unit_of(ByteView frame) { return frame[mbap_size - 1]; }
// These two unit ids reach an endpoint's first device.
inline bool is_any_unit(int unit) { return unit == 0 || unit == 255; }
Cut cut_tcp(ByteView buffer);
// Whether it has the size and the function of a usual request, whatever its header says.
bool has_usual_tcp_shape(ByteView bytes);
bool is_suspect_tcp(ByteView rest);

}  // namespace zonetwin::bus::modbus
