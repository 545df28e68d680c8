// The models, and the shorthand that their tables are written in.
// A row reads: number, mnemonic, setting, scale, limits, default, summary, Modbus address.
#pragma once

#include <numeric>
#include <vector>

#include "controller_core/model/profile.hpp"

namespace zonetwin::core {

Profile fp1600();
Profile fp160();
Profile fp08();
Profile fp16();
Profile fp16plus();
Profile r2000();
Profile r2100();
Profile r2200();

// The rows and global words of the bus profile that the FP160, FP08 and FP16 share.
void add_feller_bus_profile(Profile& profile, int firmware_id, int version, Scale temperature);

namespace table {

using P = Parameter;
using S = Setting;

inline constexpr int none = no_number;
inline constexpr Scale plain{};
inline constexpr Scale degrees{Unit::degree, 1};
inline constexpr Scale degrees_10{Unit::degree, 0.1};
inline constexpr Scale kelvin{Unit::kelvin, 1};
inline constexpr Scale kelvin_10{Unit::kelvin, 0.1};
inline constexpr Scale percent{Unit::percent, 1};
inline constexpr Scale percent_10{Unit::percent, 0.1};
inline constexpr Scale percent_cooling{Unit::percent, -1};
inline constexpr Scale seconds{Unit::second, 1};
inline constexpr Scale seconds_10{Unit::second, 0.1};
inline constexpr Scale amperes_10{Unit::ampere, 0.1};
inline constexpr Scale s_per_k{Unit::s_per_k, 1};

inline Parameter reading(int number, std::string_view name, Setting setting, Scale scale,
                         std::string_view summary, int modbus = none) {
  return P{number, name, setting, scale, {}, 0, summary, modbus}.read_only();
}

inline Parameter constant(std::string_view name, int value, std::string_view summary) {
  return P{none, name, S::constant, plain, {0, 99999}, value, summary}.read_only();
}

inline std::vector<int> up_to(int zones) {
  std::vector<int> counts(zones);
  std::iota(counts.begin(), counts.end(), 1);
  return counts;
}

}  // namespace table
}  // namespace zonetwin::core
