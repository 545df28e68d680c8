// What DCP can get and set. An option's number has its suboption in the low byte.
#pragma once

#include "bus_emulators/profinet/station_state.hpp"

namespace zonetwin::bus::profinet {

enum DcpOption {
  mac_option = 0x0101,
  ip_option = 0x0102,
  full_ip_option = 0x0103,
  type_option = 0x0201,
  name_option = 0x0202,
  ids_option = 0x0203,
  role_option = 0x0204,
  options_option = 0x0205,
  alias_option = 0x0206,
  instance_option = 0x0207,
  begin_option = 0x0501,
  end_option = 0x0502,
  signal_option = 0x0503,
  verdict_option = 0x0504,
  factory_option = 0x0505,
  reset_option = 0x0506,
  all_option = 0xFFFF
};

enum DcpError { dcp_ok, no_such_option, no_such_suboption, not_set, in_operation = 6 };

DcpError unknown_option(int option);

std::optional<Bytes> get_option(const StationState& station, int option);

struct SetOutcome {
  std::string subject;  // in words
  DcpError error = dcp_ok;
  std::string_view cause;
  bool ends_relations = false;
};

// `value` begins with the qualifier.
SetOutcome set_option(StationState& station, int option, ByteView value, bool is_connected,
                      Time now);

// For a controller that expects these ids.
Complaint other_ids(const Catalogue& catalogue, int vendor_id, int device_id);

}  // namespace zonetwin::bus::profinet
