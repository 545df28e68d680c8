// One row of a model's table. Buses, validation and the reference all read these rows.
#pragma once

#include <cstdint>
#include <string_view>

#include "controller_core/model/setting.hpp"

namespace zonetwin::core {

enum class Scope : std::uint8_t { device, zone };
enum class Access : std::uint8_t { read_write, read_only, write_only };

enum class Unit : std::uint8_t {
  none,
  degree,
  kelvin,
  percent,
  second,
  minute,
  ampere,
  volt,
  hertz,
  s_per_k,
  k_per_min
};

// What one raw count is worth.
struct Scale {
  Unit unit = Unit::none;
  double factor = 1;

  bool is_temperature() const { return unit == Unit::degree || unit == Unit::kelvin; }
};

struct Limits {
  int min = 0;
  int max = 0;
};

inline constexpr int no_number = -1;

struct Parameter {
  // The P number, the cyclic identifier or the Elotech code. For one of several readings of a kind,
  // such as a phase voltage, it says which.
  int number = no_number;
  std::string_view name;
  Setting setting = Setting::constant;
  Scale scale;
  Limits limits;
  int factory = 0;
  std::string_view summary;
  int modbus = no_number;  // a zone's address is this plus its number
  Access access = Access::read_write;
  std::uint32_t choices = 0;  // where not every value within the limits is valid: a bit for each
  bool on_fe3 = true;
  bool assumed = false;  // limits or default are not in the manual
  Scope scope = Scope::zone;
  int row = 0;  // its place in the table

  // These spell the rarer columns in a table's rows.
  Parameter read_only() const { return with(&Parameter::access, Access::read_only); }
  Parameter write_only() const { return with(&Parameter::access, Access::write_only); }
  Parameter only(std::uint32_t bits) const { return with(&Parameter::choices, bits); }
  Parameter not_on_fe3() const { return with(&Parameter::on_fe3, false); }
  Parameter assume() const { return with(&Parameter::assumed, true); }

 private:
  template <class Value>
  Parameter with(Value Parameter::*column, Value value) const {
    Parameter changed = *this;
    changed.*column = value;
    return changed;
  }
};

}  // namespace zonetwin::core
