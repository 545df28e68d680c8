#include "bus_emulators/modbus/decode.hpp"

#include <fmt/core.h>

#include "bus_emulators/modbus/frame.hpp"
#include "bus_emulators/modbus/pdu.hpp"

namespace zonetwin::bus::modbus {
namespace {

constexpr int write_many = 16;
constexpr int most_words_named = 256;
constexpr std::string_view damaged = "a damaged reply";

// "8 words from 0x0001: SET of zones 1-8". `device` is null where no device has the unit's number.
std::string name_span(const core::Controller* device, int address, int count) {
  std::string text = fmt::format("{} from 0x{:04X}", counted(count, "word"), address);
  if (device == nullptr || count < 1 || count > most_words_named) return text;
  std::vector<ParameterRef> words;
  words.reserve(count);
  for (int i = 0; i < count; ++i) words.push_back(parameter_at(*device, address + i));
  return text + ": " + name_words(words);
}

std::string request_text(const core::Controller* device, ByteView pdu) {
  const int function = pdu[0];
  if (function == diagnostics && pdu.size() >= 3 && word_at(pdu, 1) == 0) return "loop back";
  if (pdu.size() < request_size)
    return fmt::format("function {} with {}", function, counted(pdu.size() - 1, "byte"));
  const int address = word_at(pdu, 1);
  const int word = word_at(pdu, 3);
  if (function == read_holding || function == read_input)
    return "read " + name_span(device, address, word);
  if (function == write_many) return "function 16, write " + name_span(device, address, word);
  if (function != write_one) return fmt::format("function {}", function);
  std::string text = fmt::format("write {} to 0x{:04X}", as_signed(word), address);
  if (device == nullptr) return text;
  return text + ": " + name_words(std::array{parameter_at(*device, address)});
}

std::string_view exception_name(int code) {
  switch (code) {
    case illegal_function: return "illegal function";
    case illegal_address: return "illegal data address";
    case illegal_value: return "illegal data value";
    case no_such_unit: return "no such unit";
    default: return "unknown";
  }
}

std::string reply_text(ByteView pdu) {
  const int function = pdu[0];
  if (function >= 0x80 && pdu.size() == 2)
    return fmt::format("exception {}: {}", pdu[1], exception_name(pdu[1]));
  if (function == write_one && pdu.size() == request_size) return "accepted";
  if (function == diagnostics) return "echoed";
  const bool is_read = function == read_holding || function == read_input;
  if (!is_read || pdu.size() < 4 || pdu.size() != 2U + pdu[1]) return std::string(damaged);
  std::vector<int> values;
  for (std::size_t at = 2; at + 1 < pdu.size(); at += 2)
    values.push_back(as_signed(word_at(pdu, at)));
  return list_values(values);
}

std::string addressed(int unit, const core::Controller* device, ByteView pdu) {
  return fmt::format("unit {}{}: {}", unit, device == nullptr ? " (no such device)" : "",
                     request_text(device, pdu));
}

}  // namespace

Decoded decode_tcp(const ConstDevices& devices, ByteView request, ByteView reply) {
  Decoded words;
  if (is_tcp_frame(request)) {
    const int unit = unit_of(request);
    words.request = addressed(unit, is_any_unit(unit) ? &devices.first() : devices.at_address(unit),
                              request.subspan(mbap_size));
  } else {
    words.request = has_crc(request) ? "an RTU frame, not Modbus TCP" : "not a Modbus TCP frame";
  }
  if (!reply.empty())
    words.reply = is_tcp_frame(reply) ? reply_text(reply.subspan(mbap_size)) : damaged;
  return words;
}

Decoded decode_rtu(const ConstDevices& devices, ByteView request, ByteView reply) {
  Decoded words;
  if (!has_crc(request)) {
    words.request = is_tcp_frame(request) ? "a Modbus TCP frame, not RTU" : "no valid CRC";
  } else if (request[0] == 0) {
    words.request = "broadcast: " + request_text(&devices.first(), rtu_pdu(request));
  } else {
    words.request = addressed(request[0], devices.at_address(request[0]), rtu_pdu(request));
  }
  if (!reply.empty()) words.reply = has_crc(reply) ? reply_text(rtu_pdu(reply)) : damaged;
  return words;
}

}  // namespace zonetwin::bus::modbus
