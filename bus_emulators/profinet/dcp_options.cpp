#include "bus_emulators/profinet/dcp_options.hpp"

#include <fmt/core.h>

#include "bus_emulators/profinet/codec.hpp"

namespace zonetwin::bus::profinet {
namespace {

constexpr std::chrono::seconds signal_time(3);

std::string_view how_long(bool permanent) { return permanent ? "permanently" : "until a restart"; }

SetOutcome set_ip(StationState& station, Reader& value, bool permanent, bool is_connected) {
  IpSuite ip{value.u32(), value.u32(), value.u32()};
  if (ip.address == 0) ip = {};
  std::string subject = fmt::format("address {} {}", ip_text(ip.address), how_long(permanent));
  if (!value.ok() || !ip.is_valid())
    return {subject, not_set, "the address, mask and gateway do not fit together"};
  const IpSuite& present = station.settings.ip;
  if (is_connected && (ip.address != present.address || ip.mask != present.mask))
    return {subject, in_operation, "a controller is connected"};
  station.settings.ip = ip;
  station.setup.settings.ip = permanent ? ip : IpSuite();
  return {std::move(subject)};
}

SetOutcome set_name(StationState& station, std::string_view name, bool permanent) {
  std::string subject = fmt::format("name \"{}\" {}", printable(name), how_long(permanent));
  if (!name_fault(name).empty()) return {subject, not_set, name_fault(name)};
  const bool is_new = name != station.settings.name;
  station.settings.name = name;
  station.setup.settings.name = permanent ? name : "";
  return {.subject = std::move(subject), .ends_relations = is_new};
}

enum ResetMode {
  reset_application = 1,
  reset_communication,
  reset_engineering,
  reset_stored,
  reset_device = 8
};

SetOutcome reset(StationState& station, int mode) {
  const bool all = mode == reset_stored || mode == reset_device;
  std::string subject = fmt::format("reset, mode {}", mode);
  if (!all && (mode < reset_application || mode > reset_engineering))
    return {subject, no_such_suboption, "there is no such mode"};
  for (Settings* settings : {&station.settings, &station.setup.settings}) {
    if (all || mode == reset_communication) *settings = {.labels = settings->labels};
    if (all || mode != reset_communication) settings->labels = {};
  }
  return {.subject = std::move(subject), .ends_relations = true};
}

}  // namespace

DcpError unknown_option(int option) {
  const int group = option >> 8;
  return group == 1 || group == 2 || group == 5 ? no_such_suboption : no_such_option;
}

std::optional<Bytes> get_option(const StationState& station, int option) {
  constexpr int io_device_role = 0x0100;
  const Catalogue& catalogue = station.catalogue();
  const IpSuite& ip = station.settings.ip;
  Writer value;
  switch (option) {
    case mac_option: value.bytes(station.setup.mac); break;
    case ip_option: value.u32(ip.address).u32(ip.mask).u32(ip.gateway); break;
    case type_option: value.text(std::string_view(catalogue.product).substr(0, 240)); break;
    case name_option: value.text(station.settings.name); break;
    case ids_option: value.u16(catalogue.vendor_id).u16(catalogue.device_id); break;
    case role_option: value.u16(io_device_role); break;
    case instance_option: value.u16(catalogue.instance); break;
    case options_option:
      for (const int known :
           {mac_option, ip_option, type_option, name_option, ids_option, role_option,
            options_option, alias_option, instance_option, begin_option, end_option, signal_option,
            factory_option, reset_option})
        value.u16(known);
      break;
    default: return std::nullopt;
  }
  return value.result();
}

SetOutcome set_option(StationState& station, int option, ByteView value, bool is_connected,
                      Time now) {
  Reader reader(value);
  const int qualifier = reader.u16();
  const bool permanent = (qualifier & 1) != 0;
  if (option == begin_option || option == end_option) return {};
  if (!reader.ok()) return {"", not_set, "a block has no qualifier"};
  switch (option) {
    case ip_option:
    case full_ip_option: return set_ip(station, reader, permanent, is_connected);
    case name_option: return set_name(station, as_text(reader.rest()), permanent);
    case factory_option: return reset(station, reset_device);
    case reset_option: return reset(station, qualifier / 2);
    case signal_option: station.signal_until = now + signal_time; return {"signal"};
    default:
      return {fmt::format("option {}/{}", option >> 8, option & 0xFF), unknown_option(option),
              "it cannot be set"};
  }
}

Complaint other_ids(const Catalogue& catalogue, int vendor_id, int device_id) {
  return {
      FindingKind::wrong_identity,
      fmt::format("the PLC expects vendor 0x{:04X} and device 0x{:04X}, but this is 0x{:04X} and "
                  "0x{:04X}; give the project's GSDML file as the device's \"gsdml\"",
                  vendor_id, device_id, catalogue.vendor_id, catalogue.device_id)};
}

}  // namespace zonetwin::bus::profinet
