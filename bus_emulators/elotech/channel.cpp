#include "bus_emulators/elotech/channel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace zonetwin::bus::elotech {
namespace {

// Rounded alike with every C library, which `pow` is not.
double power_of_ten(int exponent) {
  double power = 1;
  for (int i = 0; i < std::abs(exponent); ++i) power *= 10;
  return exponent < 0 ? 1 / power : power;
}

Verdict write_parameter(core::Controller& device, int zone, const core::Parameter& parameter,
                        const Block& request, Answer& out) {
  if (!device.cabinet().remote) {
    out.complain(FindingKind::read_only,
                 "a write came while the device is operated locally; switch it to remote");
    return not_remote;
  }
  const double counts = std::clamp(value_in(request) / std::abs(parameter.scale.factor), -1e6, 1e6);
  const int raw = static_cast<int>(std::lround(counts));
  const core::Keep keep =
      request[instruction_byte] == write_eeprom ? core::Keep::in_eeprom : core::Keep::in_ram;
  const bool is_mantissa = raw == as_signed(word_at(request, mantissa_byte));
  switch (write(device, {zone, parameter, raw, is_mantissa, keep}, out)) {
    case core::WriteResult::ok: return done;
    case core::WriteResult::out_of_range: return out_of_range;
    case core::WriteResult::read_only: return read_only;
    case core::WriteResult::not_now: return cannot_execute;
    case core::WriteResult::not_stored: return not_stored;
  }
  return general_error;
}

}  // namespace

double value_in(ByteView block) {
  return as_signed(word_at(block, mantissa_byte)) *
         power_of_ten(-static_cast<std::int8_t>(block[exponent_byte]));
}

const core::Parameter* find_parameter(const core::Profile& profile, int code) {
  const core::Parameter* parameter = profile.find(core::Scope::zone, code);
  return parameter != nullptr ? parameter : profile.find(core::Scope::device, code);
}

Verdict run_instruction(core::Controller& device, const Block& request, Answer& out) {
  const auto refuse = [&](Verdict verdict, FindingKind kind, std::string message) {
    out.complain(kind, std::move(message));
    return verdict;
  };
  const int instruction = request[instruction_byte];
  const int zone = request[zone_byte] - 1;
  const core::Parameter* parameter = find_parameter(device.profile(), request[code_byte]);
  if (request == Block{}) return done;  // a master with nothing to ask
  if (instruction != read_parameter && instruction != write_ram && instruction != write_eeprom) {
    return refuse(bad_instruction, FindingKind::unsupported_function,
                  fmt::format("instruction 0x{:02X}; use 0x10, 0x20 or 0x21", instruction));
  }
  if (zone < 0 || zone >= device.zone_count()) {
    return refuse(
        no_such_zone, FindingKind::bad_address,
        fmt::format("there is no zone {}; they run from 1 to {}", zone + 1, device.zone_count()));
  }
  if (request[zero_byte] != 0) {
    return refuse(general_error, FindingKind::bad_request,
                  "byte 4 of the configuration channel must be 0");
  }
  if (parameter == nullptr) {
    return refuse(bad_code, FindingKind::bad_address,
                  fmt::format("there is no parameter 0x{:02X}; see `zonetwin describe {}`",
                              request[code_byte], device.profile().name));
  }
  if (parameter->scope == core::Scope::device && zone != 0) {
    return refuse(
        no_such_zone, FindingKind::bad_address,
        fmt::format("{} belongs to the whole device; address it through zone 1", parameter->name));
  }
  return instruction == read_parameter ? done
                                       : write_parameter(device, zone, *parameter, request, out);
}

Block show_instruction(const core::Controller& device, const Block& request, Verdict verdict) {
  Block reply{request[number_byte], request[zone_byte], request[instruction_byte], 0, verdict};
  if (verdict != done || request[instruction_byte] != read_parameter) return reply;

  const int zone = request[zone_byte] - 1;
  const core::Parameter& parameter = *find_parameter(device.profile(), request[code_byte]);
  const double factor = std::abs(parameter.scale.factor);
  int places = 0;
  while (factor * power_of_ten(places) < 1 - 1e-9) ++places;
  int mantissa = core::nearest(device.read(zone, parameter) * factor * power_of_ten(places));
  // A range without a decimal place shows whole degrees, but a setting that has tenths keeps them.
  if (parameter.scale.is_temperature() && places == 1 &&
      device.read(zone, *device.profile().find(core::Setting::decimals)) == 0 &&
      (mantissa % 10 == 0 || parameter.setting == core::Setting::actual)) {
    mantissa = std::min(core::nearest(mantissa / 10.0), 999);
    places = 0;
  }
  reply[code_byte] = request[code_byte];
  reply[mantissa_byte] = mantissa >> 8 & 0xFF;
  reply[mantissa_byte + 1] = mantissa & 0xFF;
  reply[exponent_byte] = places;
  return reply;
}

}  // namespace zonetwin::bus::elotech
