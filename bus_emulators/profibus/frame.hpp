// The frames of PROFIBUS's data link layer (FDL), and how a stream is cut into them.
#pragma once

#include <optional>

#include "bus_emulators/line/framer.hpp"

namespace zonetwin::bus::profibus {

inline constexpr int broadcast = 127;
inline constexpr std::uint8_t short_acknowledgement = 0xE5;
inline constexpr std::size_t most_data = 244;

// Of the control byte.
inline constexpr unsigned request_bit = 0x40;
inline constexpr unsigned count_bit = 0x20;
inline constexpr unsigned count_valid_bit = 0x10;

enum Function { send_low = 4, send_high = 6, ask_status = 9, request_low = 12, request_high = 13 };
enum Result { result_ok = 0, service_inactive = 3, data_low = 8, data_high = 10 };

// DP's services, by their access points.
enum Service {
  data_exchange = -1,  // which has none
  set_slave_address = 55,
  read_inputs,
  read_outputs,
  global_control,
  get_configuration,
  slave_diagnosis,
  set_parameters,
  check_configuration
};

// Any frame but a token or a short acknowledgement. It points into the bytes that it was read from.
struct Frame {
  int destination = 0;
  int source = 0;
  unsigned control = 0;
  int service = data_exchange;  // the destination's access point
  int source_service = data_exchange;
  ByteView data;
  int checksum = 0;  // as it came
  int right_checksum = 0;

  bool is_intact() const { return checksum == right_checksum; }
  bool is_request() const { return (control & request_bit) != 0; }
  int function() const { return static_cast<int>(control & 0x0FU); }
  bool asks_for_data() const { return function() == request_low || function() == request_high; }
  bool wants_no_reply() const { return function() == send_low || function() == send_high; }
};

// Nothing unless the bytes have the form of exactly one frame. Its checksum may be wrong.
std::optional<Frame> read_frame(ByteView bytes);
bool is_token(ByteView bytes);
bool is_short_acknowledgement(ByteView bytes);

Bytes reply_to(const Frame& request, Result result);
Bytes reply_to(const Frame& request, Result result, ByteView data);

Framing framing();

}  // namespace zonetwin::bus::profibus
