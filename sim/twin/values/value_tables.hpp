// The values of each kind of thing in the tree. Their paths are relative to that thing.
#pragma once

#include "sim/twin/values/value.hpp"

namespace zonetwin::sim {

using ValueTable = std::vector<Value>;

ValueTable zone_values(const core::Controller& controller);
ValueTable device_values(const core::Controller& controller);
ValueTable load_values();
// Those at the root, which belong to no device and no load.
ValueTable world_values(const Rail& rail);

inline Value readable(std::string path, ValueType type, Value::Reader reader, int detail = 0) {
  return {.reader = reader, .detail = detail, .type = type, .path = std::move(path)};
}

inline Value settable(Value value, double min, double max, Value::Writer writer) {
  value.writer = writer;
  value.min = min;
  value.max = max;
  return value;
}

inline Value settable(Value value, double min, double max, Value::DeviceWriter writer) {
  value = settable(std::move(value), min, max, Value::Writer{});
  value.device_writer = writer;
  return value;
}

}  // namespace zonetwin::sim

// These keep the tables to a line or two each.
#define READS(...)                                                                    \
  []([[maybe_unused]] const Twin& twin, [[maybe_unused]] const Value& at) -> double { \
    return __VA_ARGS__;                                                               \
  }
#define WRITES(...) [](Twin& twin, [[maybe_unused]] const Value& at, double value) { __VA_ARGS__; }
