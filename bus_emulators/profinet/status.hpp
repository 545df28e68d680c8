// PNIOStatus: the four bytes that say how a call ended.
#pragma once

#include <cstdint>

namespace zonetwin::bus::profinet {

using Status = std::uint32_t;  // 0 is success

enum Service : std::uint8_t {
  connect_service = 0xDB,
  release_service = 0xDC,
  control_service = 0xDD,
  read_service = 0xDE,
  write_service = 0xDF,
  alarm_service = 0xCF,
  alarm_ack_service = 0xDA
};

// Where a fault is. In a block, the detail counts its fields.
enum FaultPlace : std::uint8_t {
  in_ar_block = 1,
  in_iocr_block = 2,
  in_submodule_block = 3,
  in_alarm_block = 4,
  in_record = 8,
  in_control_block = 20,
  in_release_block = 40,
  in_alarm = 60,
  in_device = 61,
  in_rpc = 64,
  in_protocol = 253
};

enum RpcFault : std::uint8_t {
  bad_length = 0,
  iocr_missing = 2,
  wrong_alarm_count = 3,
  out_of_relations = 4,
  unknown_relation = 5,
  state_conflict = 6
};

enum AbortCause : std::uint8_t {
  watchdog_expired = 0x05,
  start_up_timed_out = 0x06,
  alarm_unanswered = 0x08,
  rerun = 0x0E,
  released = 0x0F,
  deactivated = 0x10,
  ready_unanswered = 0x18,
  name_changed = 0x1F
};

enum RecordFault : std::uint8_t {
  invalid_index = 0xB0,
  wrong_length = 0xB1,
  invalid_slot = 0xB2,
  invalid_parameter = 0xB8,
  out_of_room = 0xC3
};

constexpr Status failure(Service service, FaultPlace place, std::uint32_t detail) {
  return Status{service} << 24U | 0x810000U | Status{place} << 8U | detail;
}

constexpr Status record_failure(Service service, RecordFault fault) {
  return Status{service} << 24U | 0x800000U | Status{fault} << 8U;
}

}  // namespace zonetwin::bus::profinet
