#include "bus_emulators/modbus/pdu.hpp"

#include <fmt/core.h>

#include "bus_emulators/modbus/address_advice.hpp"

namespace zonetwin::bus::modbus {
namespace {

constexpr int most_words = 127;

ParameterRef find_address(const core::Controller& device, int address, int zones) {
  for (const core::Parameter& parameter : device.profile().parameters) {
    const int offset = address - parameter.modbus;
    if (parameter.modbus == core::no_number) continue;
    if (parameter.scope == core::Scope::device) {
      if (offset == 0) return {&parameter, 0};
    } else if (offset >= 1 && offset <= zones) {
      return {&parameter, offset - 1};
    }
  }
  return {};
}

int readable_zones(const core::Controller& device) {
  return device.profile().traits.modbus_reads_0_above_kan ? device.parameters().capacity()
                                                          : device.zone_count();
}

// How many words from `address` on can be read, up to `count`.
int readable(const core::Controller& device, int address, int count) {
  int found = 0;
  while (found < count) {
    const auto [parameter, zone] = find_address(device, address + found, readable_zones(device));
    if (parameter == nullptr || parameter->access == core::Access::write_only) break;
    found += parameter->scope == core::Scope::zone ? readable_zones(device) - zone : 1;
  }
  return std::min(found, count);
}

void complain_of_address(const core::Controller& device, int address, int count, Answer& out) {
  const int gap = address + readable(device, address, count) % count;
  std::string hint = advise_on_address(
      address, count, [&](int other) { return readable(device, other, count) == count; });
  if (hint.empty())
    hint =
        fmt::format("a zone's address is its parameter's base plus 1 to {}", device.zone_count());
  if (parameter_at(device, gap).parameter != nullptr) hint = "it can only be written";
  out.complain(
      FindingKind::bad_address,
      fmt::format("a request for {} from address {} touches {} (0x{:04X}), where there is nothing "
                  "to read or write; {}",
                  count == 1 ? "1 word" : fmt::format("{} words", count), address, gap, gap, hint));
}

void read_words(core::Controller& device, int function, int address, int count, Answer& out) {
  if (count < 1 || count > most_words) {
    out.complain(FindingKind::out_of_range,
                 fmt::format("a read of {} words; read 1 to {} at a time", count, most_words));
    return append_exception(out.reply, function, illegal_value);
  }
  if (readable(device, address, count) < count) {
    complain_of_address(device, address, count, out);
    return append_exception(out.reply, function, illegal_address);
  }
  out.reply.reserve(out.reply.size() + 2 * count + 4);
  out.reply.push_back(function);
  out.reply.push_back(2 * count);
  const std::size_t start = out.reply.size();
  out.reply.resize(start + 2 * count);
  std::uint8_t* next = &out.reply[start];
  // A range is either the zones of one parameter, or parameters of the device.
  const auto [first, first_zone] = find_address(device, address, readable_zones(device));
  const bool zonal = first->scope == core::Scope::zone;
  for (int i = 0; i < count; ++i) {
    const int word =
        zonal ? (first_zone + i < device.zone_count() ? device.query(first_zone + i, *first) : 0)
              : device.query(0, *parameter_at(device, address + i).parameter);
    *next++ = word >> 8 & 0xFF;
    *next++ = word & 0xFF;
  }
}

void write_word(core::Controller& device, ByteView pdu, Answer& out) {
  const auto [parameter, zone] = parameter_at(device, word_at(pdu, 1));
  if (parameter == nullptr) {
    complain_of_address(device, word_at(pdu, 1), 1, out);
    return append_exception(out.reply, write_one, illegal_address);
  }
  const core::WriteResult result =
      write(device, {zone, *parameter, as_signed(word_at(pdu, 3))}, out);
  if (is_accepted(result)) return append(out.reply, pdu.first(request_size));
  append_exception(out.reply, write_one,
                   result == core::WriteResult::read_only ? illegal_address : illegal_value);
}

}  // namespace

ParameterRef parameter_at(const core::Controller& device, int address) {
  return find_address(device, address, device.zone_count());
}

void append_exception(Bytes& reply, int function, Exception exception) {
  reply.push_back(function | 0x80);
  reply.push_back(exception);
}

void answer_pdu(core::Controller& device, ByteView pdu, Answer& out) {
  const int function = pdu[0];
  if (function == diagnostics && pdu.size() >= 3 && word_at(pdu, 1) == 0)
    return append(out.reply, pdu);
  if (function != read_holding && function != read_input && function != write_one) {
    out.complain(
        FindingKind::unsupported_function,
        fmt::format("function {}{} is not supported; read with 3 or 4, write one word at a time "
                    "with 6, and loop back with 8, sub-function 0",
                    function, function == diagnostics ? " with this sub-function" : ""));
    return append_exception(out.reply, function, illegal_function);
  }
  if (pdu.size() < request_size) {
    out.complain(
        FindingKind::bad_request,
        fmt::format("function {} needs an address and a value or count, two bytes each", function));
    return append_exception(out.reply, function, illegal_value);
  }
  if (function == write_one) return write_word(device, pdu, out);
  read_words(device, function, word_at(pdu, 1), word_at(pdu, 3), out);
}

}  // namespace zonetwin::bus::modbus
