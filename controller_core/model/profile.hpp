// A controller model as data: its table, its traits and its bus layout.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "controller_core/model/parameter.hpp"
#include "controller_core/model/traits.hpp"

namespace zonetwin::core {

enum class Contact : std::uint8_t { lo, hi, dev, wd, hi_relay, wd_relay, a1, a2 };

enum class InputKind : std::uint8_t { none, type_j, type_k, pt100, volt, milliamp, cold_junction };

// Where the range of a temperature sensor begins, for a model that enforces it.
inline constexpr double sensor_bottom_c = -50;

// What an input is set up for. `code` is the value of the sensor type parameter.
struct SensorType {
  int code = 0;
  InputKind kind = InputKind::none;
  double top_c = 999;  // of the measuring range
  bool live_zero = false;
  bool tenths = false;   // the zone's temperatures go over the bus in tenths, not whole degrees
  bool decimal = false;  // the measuring range has a decimal place

  bool is_linear() const { return kind == InputKind::volt || kind == InputKind::milliamp; }
};

// An input board that a built-in device can be ordered with.
struct Board {
  std::string_view name;
  std::uint32_t sensor_types;  // a bit for each code
  int factory_type;
  int least_zones;
  int most_zones;
};

// The names of the eight words behind an identifier of the cyclic image's group 0; "" is spare.
using GlobalWords = std::array<std::string_view, 8>;

struct Profile {
  std::string_view name;
  std::string_view title;
  std::vector<std::string_view> buses;  // by the names that the bus emulators give them
  std::vector<int> zone_counts;         // those that exist, rising
  int usual_zones = 8;
  Limits addresses{1, 30};
  Traits traits;
  std::vector<Contact> contacts;
  std::vector<SensorType> sensor_types;
  std::vector<Board> boards;
  std::vector<GlobalWords> globals;
  std::vector<Parameter> parameters;
  int profinet_device_id = 0;  // our own choice; 0 for a model without PROFINET
  int profibus_ident = 0;      // 0 for a model without PROFIBUS

  void add(Scope scope, std::initializer_list<Parameter> rows);
  bool speaks(std::string_view bus) const;

  // These give null where the model has no such row. They return pointers into `parameters`.
  const Parameter* find(Setting setting) const {
    const int row = rows_[static_cast<std::size_t>(setting)];
    return row == 0 ? nullptr : &parameters[row - 1];
  }
  const Parameter* find(Scope scope, std::string_view mnemonic) const;
  const Parameter* find(Scope scope, int number) const;
  // For a rail's overrides, and for a profile that differs from another in a few rows.
  Parameter& edit(const Parameter& parameter) { return parameters[parameter.row]; }

 private:
  std::array<std::uint8_t, setting_count> rows_{};  // from 1
};

// Every model, in the order of the documentation.
std::span<const Profile> profiles();

}  // namespace zonetwin::core
