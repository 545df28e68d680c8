#include "bus_emulators/elotech/decode.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace zonetwin::bus::elotech {
namespace {

// Where the images hold each zone's record, which starts with a word.
struct Records {
  ByteView bytes;
  std::size_t size;

  std::string words() const {
    std::vector<int> values;
    for (std::size_t at = 0; at < bytes.size(); at += size)
      values.push_back(as_signed(word_at(bytes, at)));
    return list_values(values);
  }

  std::string column(std::size_t place) const {
    Bytes found;
    for (std::size_t at = place; at < bytes.size(); at += size) found.push_back(bytes[at]);
    return fmt::format("{:02X}", fmt::join(found, " "));
  }
};

std::string process_request(const core::Controller& device, ByteView image) {
  const Records zones{image, request_record_size};
  return fmt::format("{} = {}; control bytes {}",
                     device.profile().find(core::Setting::setpoint)->name, zones.words(),
                     zones.column(control_byte));
}

std::string process_reply(const core::Controller& device, ByteView image) {
  const Records zones{image.subspan(first_reply_record), reply_record_size};
  std::vector<int> refused;
  for (int zone = 0; zone < 16; ++zone) {
    if ((word_at(image, 0) >> zone & 1) != 0) refused.push_back(zone + 1);
  }
  return fmt::format("{} = {}; status {}; alarms {}{}",
                     device.profile().find(core::Setting::actual)->name, zones.words(),
                     zones.column(status_byte), zones.column(alarm_byte),
                     refused.empty() ? "" : "; setpoint refused in zone " + list_values(refused));
}

struct BlockFields {
  explicit BlockFields(ByteView block)
      : number(block[number_byte]),
        zone(block[zone_byte]),
        instruction(block[instruction_byte]),
        code(block[code_byte]),
        amount(value_in(block)),
        idle(std::ranges::count(block, 0) == channel_size) {}

  std::string subject(const core::Profile& profile) const {
    const core::Parameter* parameter = find_parameter(profile, code);
    return parameter != nullptr ? name_of(*parameter, zone - 1)
                                : fmt::format("the unknown parameter 0x{:02X}", code);
  }
  std::string value() const { return fmt::format("{:g}", amount); }

  int number;
  int zone;
  int instruction;
  int code;  // or a reply's verdict
  double amount;
  bool idle;
};

std::string channel_request(const core::Controller& device, ByteView block) {
  const BlockFields asked(block);
  if (asked.idle) return "no instruction";
  const std::string subject = asked.subject(device.profile());
  if (asked.instruction == read_parameter)
    return fmt::format("no. {}: read {}", asked.number, subject);
  if (asked.instruction != write_ram && asked.instruction != write_eeprom)
    return fmt::format("no. {}: unknown instruction 0x{:02X}", asked.number, asked.instruction);
  return fmt::format("no. {}: write {} to {}, in {}", asked.number, asked.value(), subject,
                     asked.instruction == write_ram ? "RAM" : "EEPROM");
}

std::string_view verdict_name(int verdict) {
  switch (verdict) {
    case bad_instruction: return "unknown instruction";
    case out_of_range: return "out of range";
    case no_such_zone: return "no such zone";
    case read_only: return "read-only";
    case not_remote: return "not in remote operation";
    case bad_code: return "unknown parameter";
    case cannot_execute: return "cannot be done now";
    case not_stored: return "not stored";
    default: return "general error";
  }
}

std::string channel_reply(const core::Controller& device, ByteView block) {
  const BlockFields told(block);
  if (told.idle) return "no instruction";
  if (told.code == done) return fmt::format("no. {}: done", told.number);
  if (told.instruction == read_parameter && find_parameter(device.profile(), told.code) != nullptr)
    return fmt::format("no. {}: {} = {}", told.number, told.subject(device.profile()),
                       told.value());
  return fmt::format("no. {}: error 0x{:02X}, {}", told.number, told.code, verdict_name(told.code));
}

}  // namespace

Decoded decode(const core::Controller& device, Module module, ByteView request, ByteView reply) {
  const auto in_words = [&](ByteView image, std::size_t size, auto process, auto channel) {
    const std::size_t process_size = size - (module.parameter ? channel_size : 0);
    if (image.size() != size)
      return fmt::format("{}, not an image of {}", counted(image.size(), "byte"), size);
    std::string text = module.process ? process(device, image.first(process_size)) : "";
    if (module.parameter)
      text += (module.process ? "; " : "") + channel(device, image.last(channel_size));
    return text;
  };
  const int zones = device.zone_count();
  return {
      in_words(request, module.request_size(zones), process_request, channel_request),
      reply.empty() ? "" : in_words(reply, module.reply_size(zones), process_reply, channel_reply)};
}

}  // namespace zonetwin::bus::elotech
