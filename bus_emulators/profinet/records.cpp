#include "bus_emulators/profinet/records.hpp"

#include <fmt/format.h>

#include "bus_emulators/profinet/lldp.hpp"

namespace zonetwin::bus::profinet {
namespace {

enum RecordIndex {
  first_standard_index = 0x8000,
  port_data_real = 0x802A,
  port_data_check = 0x802B,
  port_data_adjust = 0x802F,
  interface_adjust = 0x8071,
  interface_data_real = 0x8080,
  im0_index = 0xAFF0,
  first_slot_index = 0xC000,
  first_relation_index = 0xE000,
  module_diff_index = 0xE002,
  first_api_index = 0xF000,
  device_diagnosis = 0xF80C,
  api_data = 0xF821,
  im0_filter_data = 0xF840,
  pd_real_data = 0xF841,
  keep_alive = 0xFBFF
};

// The settings of ports, ring redundancy and fast start-up that Siemens controllers write.
constexpr std::array network_settings{0x802B, 0x802F, 0x8050, 0x8051, 0x8052, 0x8053,
                                      0x8062, 0x8070, 0x8071, 0x8090, 0xE050};

bool is_network_setting(int index) { return std::ranges::count(network_settings, index) > 0; }
bool is_label(int index) {
  return index > im0_index && index <= im0_index + std::ssize(label_sizes);
}
bool is_port(int subslot) {
  return subslot > interface_subslot && subslot < 0x9000 && subslot % 256 != 0;
}

// Identification and diagnosis come for a subslot, a slot, a relation and an API.
bool is_of_any_scope(int index, std::initializer_list<int> kinds) {
  const int scope = index & 0xFF00;
  return (scope == first_standard_index || scope == first_slot_index ||
          scope == first_relation_index || scope == first_api_index) &&
         std::ranges::count(kinds, index & 0xFF) > 0;
}

void add_im0(Writer& data, const StationState& station) {
  constexpr int has_im1_to_3 = 0x000E;
  data.block(0x0020, [&](Writer& block) {
    block.u16(station.catalogue().vendor_id).text(station.catalogue().order_number, 20);
    block.text(fmt::format("{:02X}", fmt::join(station.setup.mac, "")), 16);
    block.u16(1).text("V").u8(1).u16(0);  // hardware 1, software V1.0.0
    block.zeros(6).u16(0x0101).u16(has_im1_to_3);
  });
}

void add_interface(Writer& data, const StationState& station) {
  const Settings& settings = station.settings;
  data.block(0x0240, [&](Writer& block) {
    block.u8(settings.name.size()).text(settings.name).align(4).bytes(station.setup.mac).align(4);
    block.u32(settings.ip.address).u32(settings.ip.mask).u32(settings.ip.gateway);
  });
}

// The cable is in the first port.
void add_port(Writer& data, const StationState& station, int slot, int subslot) {
  constexpr int copper = 1;
  const bool is_up = subslot == first_port_subslot;
  const std::string name = port_name(subslot % 256);
  const std::optional<Neighbour> peer = is_up ? station.neighbour : std::nullopt;
  data.block(0x020F, [&](Writer& block) {
    block.align(4).u16(slot).u16(subslot).u8(name.size()).text(name).u8(peer ? 1 : 0).align(4);
    if (peer) {
      block.u8(peer->port.size()).text(peer->port).u8(peer->chassis.size()).text(peer->chassis);
      block.align(4).u32(0).bytes(peer->mac).align(4);
    }
    block.u16(is_up ? mau_type : 0).zeros(10).u16(is_up ? 1 : 2).align(4).u32(copper);
  });
}

void add_network(Writer& data, const StationState& station) {
  for (const Submodule& one : station.layout) {
    if (one.subslot != interface_subslot && !is_port(one.subslot)) continue;
    data.block(0x0400, [&](Writer& block) {
      block.align(4).u32(one.api).u16(one.slot).u16(one.subslot);
      is_port(one.subslot) ? add_port(block, station, one.slot, one.subslot)
                           : add_interface(block, station);
    });
  }
}

void add_idents(Writer& data, int type, const std::vector<Submodule>& submodules,
                int minor_version) {
  const auto fill = [&](Writer& block) {
    const auto write_module = [&](const Submodule& one) {
      block.u32(one.module_ident);
      return true;
    };
    write_tree(block, submodules, write_module,
               [&](const Submodule& one) { block.u32(one.ident); });
  };
  if (!submodules.empty()) data.block(type, fill, minor_version);
}

void add_identification(Writer& data, const StationState& station, const Relation* relation,
                        const RecordAddress& address) {
  const bool is_real = address.index == first_api_index || address.index % 2 == 1;
  std::vector<Submodule> list = is_real               ? station.layout
                                : relation != nullptr ? relation->request().expected
                                                      : std::vector<Submodule>();
  std::erase_if(list, [&](const Submodule& one) {
    return (address.index >= first_api_index && one.api != address.api) ||
           (address.index < first_relation_index && one.slot != address.slot) ||
           (address.index < first_slot_index && one.subslot != address.subslot);
  });
  add_idents(data, is_real ? 0x0013 : 0x0012, list, 1);
}

// One submodule stands for the device, and the others show its labels.
void add_im_owner(Writer& data, const StationState& station) {
  if (station.layout.empty()) return;
  const Submodule& first = *std::ranges::min_element(
      station.layout, {}, [](const Submodule& one) { return std::pair(one.slot, one.subslot); });
  for (const int type : {0x0030, 0x0031, 0x0032}) add_idents(data, type, {first}, 0);
}

void add_apis(Writer& data, const StationState& station) {
  std::vector<std::uint32_t> apis;
  for (const Submodule& one : station.layout) {
    if (std::ranges::count(apis, one.api) == 0) apis.push_back(one.api);
  }
  data.block(0x001A, [&](Writer& block) {
    block.u16(apis.size());
    for (const std::uint32_t api : apis) block.u32(api);
  });
}

Status write_label(StationState& station, int index, ByteView data) {
  const int number = index - im0_index;
  Reader reader(data);
  const std::optional<Block> block = read_block(reader);
  if (!block || block->content.size() != label_sizes[number - 1])
    return record_failure(write_service, wrong_length);
  if (block->type != 0x0020 + number) return record_failure(write_service, invalid_parameter);
  for (Settings* settings : {&station.settings, &station.setup.settings})
    settings->labels[number - 1].assign(block->content.begin(), block->content.end());
  return 0;
}

}  // namespace

Record read_record(const StationState& station, const Relation* relation,
                   const RecordAddress& address) {
  const int index = address.index;
  if (relation != nullptr) {
    const auto written = relation->parameters.find({address.slot, address.subslot, index});
    if (written != relation->parameters.end()) return {written->second};
  }
  const bool is_there = find_submodule(station.layout, address.slot, address.subslot) != nullptr;
  Writer data;
  if (index == im0_index) {
    add_im0(data, station);
  } else if (is_label(index)) {
    const int label = index - im0_index - 1;
    data.block(0x0021 + label, [&](Writer& block) {
      block.text(as_text(station.settings.labels[label]), label_sizes[label]);
    });
  } else if (index == port_data_real && is_port(address.subslot)) {
    add_port(data, station, address.slot, address.subslot);
  } else if (index == interface_data_real && address.subslot == interface_subslot) {
    add_interface(data, station);
  } else if (index == pd_real_data) {
    add_network(data, station);
  } else if (index == im0_filter_data) {
    add_im_owner(data, station);
  } else if (index == api_data) {
    add_apis(data, station);
  } else if (index == module_diff_index) {
    if (relation != nullptr) data.bytes(relation->modules().diff);
  } else if (is_of_any_scope(index, {0x00, 0x01})) {
    add_identification(data, station, relation, address);
  } else if (!is_of_any_scope(index, {0x0A, 0x0B, 0x0C, 0x10, 0x11, 0x12, 0x13}) &&
             index != device_diagnosis && index != keep_alive && !is_network_setting(index)) {
    return {{}, record_failure(read_service, invalid_index)};
  }
  if (index < first_slot_index && !is_there)
    return {{}, record_failure(read_service, invalid_slot)};
  return {data.result()};
}

Status write_record(StationState& station, Relation& relation, const RecordAddress& address,
                    ByteView data) {
  const int index = address.index;
  const std::vector<Submodule>& expected = relation.request().expected;
  const Submodule* wanted = find_submodule(expected, address.slot, address.subslot);
  const bool is_there =
      wanted != nullptr || find_submodule(station.layout, address.slot, address.subslot) != nullptr;
  if (index < first_slot_index && !is_there) return record_failure(write_service, invalid_slot);
  if (is_label(index)) return write_label(station, index, data);
  if (index == keep_alive) return 0;
  // A start-up with wrong modules must still reach the point where the PLC shows them.
  const bool is_wrong =
      wanted != nullptr && !relation.modules().is_proper[wanted - expected.data()];
  const bool is_parameter =
      index < first_standard_index && (station.catalogue().takes_parameters || is_wrong);
  if (!is_parameter && !is_network_setting(index))
    return record_failure(write_service, invalid_index);
  if (data.size() > longest_record) return record_failure(write_service, wrong_length);
  const std::array key{address.slot, address.subslot, index};
  if (relation.parameters.size() == most_parameters && !relation.parameters.contains(key))
    return record_failure(write_service, out_of_room);
  relation.parameters[key].assign(data.begin(), data.end());
  if (index == interface_adjust && data.size() == 12)
    station.port_id_has_name = (data[11] & 1U) != 0;
  return 0;
}

}  // namespace zonetwin::bus::profinet
