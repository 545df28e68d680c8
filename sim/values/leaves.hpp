// The values of each kind of thing in the tree. Their paths are relative to that thing.
#pragma once

#include "sim/values/value.hpp"

namespace zonetwin::sim {

using Leaves = std::vector<Value>;

Leaves zone_leaves(const core::Controller& controller);
Leaves device_leaves(const core::Controller& controller);
Leaves load_leaves();
// Those at the root, which belong to no device and no load.
Leaves world_leaves(const Rail& rail);

inline Value leaf(std::string path, ValueType type, Value::Reader reader, int detail = 0) {
  return {.reader = reader, .detail = detail, .type = type, .path = std::move(path)};
}

inline Value settable(Value value, double min, double max, Value::Writer writer) {
  value.writer = writer;
  value.min = min;
  value.max = max;
  return value;
}

}  // namespace zonetwin::sim

// These keep the tables of leaves to a line or two each.
#define READS(...)                                                                    \
  []([[maybe_unused]] const Twin& twin, [[maybe_unused]] const Value& at) -> double { \
    return __VA_ARGS__;                                                               \
  }
#define WRITES(...) [](Twin& twin, [[maybe_unused]] const Value& at, double value) { __VA_ARGS__; }
