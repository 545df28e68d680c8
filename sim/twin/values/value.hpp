// A value of the twin, resolved from its path once so that it is cheap to read in every tick.
// It stays valid for every twin of the same rail.
#pragma once

#include <string>
#include <vector>

#include "sim/twin/twin.hpp"

namespace zonetwin::sim {

enum class ValueType : std::uint8_t { boolean, integer, real };

struct Value {
  using Reader = double (*)(const Twin&, const Value&);
  // The same for as many zones as fit into the span, from the value's own on.
  using ZonesReader = void (*)(const Twin&, const Value&, std::span<double>);
  using Writer = void (*)(Twin&, const Value&, double);
  // For what a device may refuse, which is then tried on a copy of just that device.
  using DeviceWriter = void (*)(core::Controller&, core::Cabinet&, const Value&, double);

  Reader reader = nullptr;
  ZonesReader zones_reader = nullptr;  // only of values that are often watched in all zones
  int owner = 0;                       // the device, load, phase or endpoint
  int zone = 0;
  int detail = 0;  // which of the values that share a reader
  ValueType type = ValueType::real;
  const core::Parameter* parameter = nullptr;  // if it is a raw parameter
  Writer writer = nullptr;                     // both are null if it cannot be set
  DeviceWriter device_writer = nullptr;
  double min = 0;  // for the writer
  double max = 0;
  std::string path;

  // Traces and conditions take it only by its own name, so that stored ones keep their meaning.
  bool only_by_name = false;

  double read(const Twin& twin) const { return reader(twin, *this); }
  bool is_settable() const { return writer != nullptr || device_writer != nullptr; }
  // Throws InputError if it is refused.
  void write(Twin& twin, double to) const {
    if (writer != nullptr) return writer(twin, *this, to);
    device_writer(twin.device(owner), twin.cabinet(owner), *this, to);
  }
};

// Several values that are read together, as in every tick of a condition.
class ValueList {
 public:
  void add(Value value);

  std::size_t size() const { return values_.size(); }
  const Value& operator[](std::size_t index) const { return values_[index]; }
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }

  // `numbers` has room for all.
  void read(const Twin& twin, std::span<double> numbers) const;

 private:
  std::vector<Value> values_;
  std::vector<std::size_t> run_sizes_;  // of one value in consecutive zones
};

// All of a twin that paths depend on. It has nothing that changes under its user.
struct Shape {
  explicit Shape(const Twin& twin);

  const Rail* rail;
  std::vector<int> zone_counts;

  bool operator==(const Shape&) const = default;
};

// Every value at or below a path, in which a number may be a range or "*". "" is the whole tree.
// Throws InputError, so the result is never empty.
std::vector<Value> find_values(const Shape& shape, std::string_view path);
inline std::vector<Value> find_values(const Twin& twin, std::string_view path) {
  return find_values(Shape(twin), path);
}
// The same for a trace or a condition.
std::vector<Value> find_watched_values(const Shape& shape, std::string_view path);

// The path that tells whether a PROFIBUS slave is in data exchange.
std::string slave_connection_path(const Rail& rail, int endpoint, int slave);

// As JSON has it: "true", "2000", "199.8".
std::string format_value(ValueType type, double value);

}  // namespace zonetwin::sim
